import { startTest } from 'gs-toolchain/testing';
import { expect, test } from 'vitest';
import app from '../src/app.js';
import { Heartbeat } from '../src/heartbeat.js';

test('it keeps beating, and stops with the app', async () => {
  const properties = { 'heartbeat.interval': '1ms', 'logger.app.level': 'silent' };
  await using run = await startTest(app, { properties, jobs: true });
  await expect.poll(() => run.get(Heartbeat).beats).toBeGreaterThan(2);
});
