import { createApp, logger } from 'gs-toolchain';
import { t, value } from 'gs-toolchain/conf';
import { Heartbeat } from './heartbeat.js';

const Interval = t.duration().check((milliseconds) => milliseconds > 0, 'must be positive');

const app = createApp();
app.provide(Heartbeat, [value('heartbeat.interval', Interval), logger('heartbeat')]).asJob();

export default app;
