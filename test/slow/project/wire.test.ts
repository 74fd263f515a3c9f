import fs from 'node:fs';
import { expect, test } from 'vitest';
import { tsc } from '../../support/cli.js';
import { shopProject } from '../../support/shop-project.js';

const PARTS = `import { token, type AppContext } from 'gs-toolchain';
import { EventEmitter } from 'node:events';
export interface Clock { now(): number }
export const Clock = token<Clock>('Clock');
export interface Timer { now(): number }
export interface Mailer { send(): void }
export const Smtp = token<Mailer>('Smtp');
export const Ses = token<Mailer>('Ses');
export const Port = token<number>('Port');
export class Repo { find() {} }
export class Orders { constructor(_repo: Repo, _clock: Clock, _retries = 3) {} }
export class Events { constructor(_bus: EventEmitter<any>, _app: AppContext) {} }
export class Billing { constructor(_repo: Repo, _limit: number, _clock: Clock, _mail: Mailer, _timer: Timer) {} }
`;

function project(app, files = {}) {
  const options = { module: 'nodenext', strict: true, noEmit: true, skipLibCheck: true };
  const shop = shopProject({
    'tsconfig.json': JSON.stringify({
      compilerOptions: { ...options, verbatimModuleSyntax: true, types: ['node'] },
    }),
    'src/parts.ts': PARTS,
    'src/app.ts': app,
    ...files,
  });
  shop.link('@types/node');
  return shop;
}

test('it fills classes and tokens, imports them, and leaves all else as it was', async () => {
  const lines = (...each) => `\ufeff${each.join('\r\n')}`;
  const before = lines(
    'import {createApp} from "gs-toolchain"',
    'import { Events,   Orders } from "./parts.js" // ours',
    'import type { Clock, Timer } from "./parts.js"',
    'import { Report } from "./deep/report.js"',
    'export type Both = Clock & Timer',
    'const app = createApp(), Repo = { provide(_: unknown) {} }',
    'Repo.provide(Orders)',
    'app.provide( Orders ).name("a")',
    'app.provide(Events, [])',
    'app.provide(Report, [',
    '\tOrders, // given',
    '])',
    'app.provide(Report, {',
    '\t0: Orders // given',
    '})',
  );
  const shop = project(before, {
    'src/deep/store.ts': 'export default class Store { size = 1 }',
    'src/deep/report.ts': `import type { Orders } from '../parts.js';
      import type Store from './store.js';
      export class Report { constructor(_orders: Orders, _store: Store) {} }`,
  });
  const check = await shop.gs('wire --check');
  expect([check.code, shop.read('src/app.ts')]).toEqual([1, before]);
  expect(check.stderr).toMatch(
    /app\.ts:8:14: error GS4107: Orders is missing the arguments Repo2, Clock/,
  );

  expect(await shop.gs('wire')).toMatchObject({ code: 0, stderr: '' });
  expect(shop.read('src/app.ts')).toBe(
    lines(
      'import {createApp, AppContext} from "gs-toolchain"',
      'import { Events,   Orders, Repo as Repo2 } from "./parts.js" // ours',
      'import { Clock, type Timer } from "./parts.js"',
      'import { Report } from "./deep/report.js"',
      'import { EventEmitter } from "node:events"',
      'import Store from "./deep/store.js"',
      'export type Both = Clock & Timer',
      'const app = createApp(), Repo = { provide(_: unknown) {} }',
      'Repo.provide(Orders)',
      'app.provide( Orders, [Repo2, Clock] ).name("a")',
      'app.provide(Events, [EventEmitter, AppContext])',
      'app.provide(Report, [',
      '\tOrders, // given',
      '\tStore,',
      '])',
      'app.provide(Report, {',
      '\t0: Orders, // given',
      '\t1: Store',
      '})',
    ),
  );
  expect(await tsc(shop.dir)).toMatchObject({ code: 0, stdout: '' });
});

test('it names each parameter that it cannot decide, and fills those before the first', async () => {
  const shop = project(`import type { Registry } from 'gs-toolchain';
import * as parts from './parts.js';
export const billing = (app: Registry) => app.provide(parts.Billing);`);
  const { code, stdout } = await shop.gs('wire --json');
  expect(code).toBe(1);
  expect(JSON.parse(stdout).diagnostics.map(({ message }) => message)).toEqual([
    expect.stringMatching(/parameter 2 '_limit' of parts\.Billing: number is neither/),
    expect.stringMatching(/parameter 4 '_mail'.*several tokens have its type: Smtp .*, Ses /),
    expect.stringMatching(/parameter 5 '_timer'.*no exported token has the type Timer/),
  ]);
  expect(shop.read('src/app.ts')).toContain('app.provide(parts.Billing, [parts.Repo]);');
});

test.each([
  ['little', (bytes) => bytes],
  ['big', (bytes) => bytes.swap16()],
])('a file in %s-endian UTF-16 keeps its encoding', async (_, ordered) => {
  const appWith = (call) => {
    const text = `\ufeffimport { createApp } from 'gs-toolchain';\r
      import { Clock, Orders, Repo } from './parts.js'; // café\r
      createApp().${call};\r\n`;
    return ordered(Buffer.from(text, 'utf16le'));
  };
  const shop = project(appWith('provide(Orders)'));
  expect(await shop.gs('wire')).toMatchObject({ code: 0, stderr: '' });
  expect(fs.readFileSync(shop.path('src/app.ts'))).toEqual(
    appWith('provide(Orders, [Repo, Clock])'),
  );
});
