import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as gs from '../../../../src/lib/runtime/app/index.js';
import { t, value } from '../../../../src/lib/runtime/conf/index.js';

const start = (app, properties = {}) => app.start({ argv: [], env: {}, properties });
const [A, B, C] = ['A', 'B', 'C'].map(gs.token);

class Holder {
  constructor(...args) {
    this.args = args;
  }
}

async function argumentsOf(args, properties = {}) {
  const app = gs.createApp();
  for (const name of ['trace', 'log', 'auth']) app.object(A, name).name(name);
  app.object(A, 'main').name('main').primary().as(B);
  app.provide(Holder, args);
  return (await start(app, properties)).get(Holder).args;
}

test('every kind of argument', async () => {
  const option = (name) => gs.call((b) => `${name} ${b}`, [B]).when(gs.onProperty(name));
  const args = [
    A,
    gs.named(A, 'log'),
    gs.optional(C),
    gs.all(A, 'auth,*,trace,none?'),
    gs.allByName(B),
  ];
  expect(
    await argumentsOf(
      [...args, value('on', t.int()), gs.constant(null), option('off'), option('on')],
      { on: 1 },
    ),
  ).toEqual([
    ...['main', 'log', undefined, ['auth', 'log', 'main', 'trace'], { main: 'main' }],
    ...[1, null, 'on main'],
  ]);
  expect(await argumentsOf({ 2: B })).toEqual([undefined, undefined, 'main']);
});

test("'*?' is the rest, as '*' is", async () => {
  expect(await argumentsOf([gs.all(A, 'trace,*?'), gs.all(C, '*?')])).toEqual([
    ['trace', 'auth', 'log', 'main'],
    [],
  ]);
});

test('names and patterns resolve their placeholders', async () => {
  const args = [
    gs.named(A, '${which}'),
    gs.named(A, '${other:=}'),
    gs.optional(A, '${other:=none}'),
    gs.all(A, '${order},trace'),
    ...['${other:=trace}', 'trace', 'log'].map((name) => gs.logger(name)),
  ];
  const given = await argumentsOf(args, {
    which: 'log',
    order: 'log,auth',
    'logger.trace.level': 'trace',
  });
  expect(given.slice(0, 4)).toEqual(['log', 'main', undefined, ['log', 'auth', 'trace']]);
  expect(given.slice(4).map(({ level }) => level)).toEqual(['trace', 'trace', 'info']);
  await expect(argumentsOf([gs.logger('${missing}')])).rejects.toThrow(
    /missing[^]*needed by Holder/,
  );
});

test('the names in conditions resolve their placeholders', async () => {
  const args = [
    gs.onBean(A, '${which}'),
    gs.onMissingBean(A, '${which}'),
    gs.onFunc((_, beans) => beans.has(A, '${which}')),
  ].map((condition) => gs.call(() => condition.text, []).when(condition));
  expect(await argumentsOf(args, { which: 'log' })).toEqual(['onBean(A, ${which})', 'onFunc()']);
});

test('modules, groups, async factories and hooks', async () => {
  const seen = [];
  const module = (app) =>
    app.factory(B, async (all) => all.join(), [gs.all(A)]).init(() => seen.push('init'));
  const app = gs.createApp().use(module).use(module);
  app.group((props, group) =>
    props.subKeys('db').forEach((name) => group.object(A, name).name(name)),
  );
  for (const phase of ['initialized', 'injected', 'created']) {
    app.onBean(phase, (_, { name }) => name === 'B' && seen.push(phase));
  }
  const [one, two] = [await start(app, { db: { x: 1, y: 1 } }), await start(app, { 'db.z': 1 })];
  expect([one.get(B), two.get(B), two.getAll(A)]).toEqual(['x,y', 'z', ['z']]);
  expect(seen.slice(0, 4)).toEqual(['created', 'injected', 'init', 'initialized']);
});

test('beans may need each other through fields', async () => {
  const app = gs.createApp();
  app
    .factory(A, () => ({ keep: 1 }))
    .inject({ b: B, keep: gs.optional(C) })
    .init((a) => (a.sawItself = a.b.a === a));
  app.factory(B, (a) => ({ a }), [A]);
  expect((await start(app)).get(A)).toMatchObject({ sawItself: true, keep: 1 });
});

describe('conditions', () => {
  const [yes, no] = [gs.onProperty('on'), gs.onProperty('off')];
  test.each([
    [true, gs.onProperty('on', { havingValue: '1' })],
    [false, gs.onProperty('on', { havingValue: (text) => text > '1' })],
    [true, gs.onProperty('off', { havingValue: '1', matchIfMissing: true })],
    [true, gs.onMissingProperty('off')],
    [true, gs.onProfile('dev', 'prod')],
    [false, gs.onProfile('default')],
    [true, gs.onFunc((props) => props.has('on'))],
    [true, gs.onFunc((_, beans) => beans.has(B) && !beans.has(C) && !beans.has(A))],
    [false, gs.onFunc((_, beans) => beans.has(B, 'other'))],
    [true, gs.onFunc((_, beans) => beans.count(B) + beans.count(C) === 1)],
    [true, gs.onBean(B)],
    [false, gs.onBean(B, 'other')],
    [true, gs.onMissingBean(C)],
    [true, gs.onMissingBean(A)],
    [true, gs.onSingleBean(B)],
    [false, gs.and(yes, no)],
    [true, gs.or(no, gs.not(no))],
    [false, gs.none(no, yes)],
  ])('%s: %o', async (holds, condition) => {
    const app = gs.createApp();
    app.object(A, 1).when(condition);
    app.object(B, 1).when(gs.onMissingBean(C));
    app.object(C, 1).when(no);
    expect((await start(app, { on: 1, 'spring.profiles.active': 'prod' })).getAll(A)).toHaveLength(
      Number(holds),
    );
  });

  test('functions that wait on each other are an error', async () => {
    const app = gs.createApp();
    app.object(A, 1).when(gs.onFunc((_, beans) => !beans.has(B)));
    app.object(B, 1).when(gs.onFunc((_, beans) => !beans.has(A)));
    await expect(start(app)).rejects.toThrow('GS4005');
  });

  test('two defaults for one token are an error, unless a real bean settles it', async () => {
    const app = gs.createApp();
    for (const name of ['x', 'y']) app.object(A, name).name(name).when(gs.onMissingBean(A));
    await expect(start(app)).rejects.toThrow(/GS4005: .*A 'x' .*A 'y'/);
    app.object(A, 'real');
    expect((await start(app)).get(A)).toBe('real');
  });
});

test('all mistakes come together, each with its chain and its line, and nothing is constructed', async () => {
  const [Top, Mid, Pick, Left, Right, Twice] = ['Top', 'Mid', 'Pick', 'Left', 'Right', 'Twice'].map(
    gs.token,
  );
  const made = [];
  const make = () => made.push(1);
  const app = gs.createApp({ defaults: { port: 'x' } });
  app.factory(Top, make, [gs.optional(Mid), Pick]);
  app.factory(Mid, make, [A, value('port', t.int())]);
  app.object(A, 1).when(gs.onProfile('prod'));
  for (const name of ['x', 'y']) app.object(Pick, 1).name(name);
  for (const instance of [1, 2]) app.object(Twice, instance);
  app.factory(Left, make, [Right]);
  app.factory(Right, make).dependsOn(Left);

  const { diagnostics, message } = await app.plan({ argv: [], env: {} }).catch((error) => error);
  const text = message.replace(/test\S+container\.test\.ts:\d+/g, 'HERE');
  expect([diagnostics.length, made]).toEqual([5, []]);
  expect(text).toContain(
    'no bean provides A\n  needed by Top -> Mid, registered at HERE\n  hint: A (HERE) is skipped because of onProfile(prod)',
  );
  expect(text).toContain(
    `'port' (from the defaults) must be an integer within ±(2^53−1), not "x"\n  needed by Top -> Mid, registered at HERE`,
  );
  expect(text).toContain(
    "several beans provide Pick: Pick 'x' (HERE), Pick 'y' (HERE)\n  needed by Top, registered at HERE",
  );
  expect(text).toContain('Left (HERE) -> Right (HERE) -> Left');
  expect(text).toContain('the same token and name: Twice (HERE) and Twice (HERE)');
});

test('on any graph, registration order changes nothing, and dependencies start first and stop last', async () => {
  async function eventsOf(nodes) {
    const tokens = nodes.map((_, id) => gs.token(`n${(id * 7) % 13}`));
    const events = [];
    const app = gs.createApp();
    for (const { id, needs } of nodes) {
      const bean = app.factory(
        tokens[id],
        () => ({}),
        needs.map((need) => tokens[need]),
      );
      bean.init(async () => events.push(`+${id}`)).destroy(() => events.push(`-${id}`));
    }
    await (await start(app)).stop();
    return events;
  }
  const graphs = fc.array(
    fc.record({ picks: fc.array(fc.nat(), { maxLength: 3 }), rank: fc.nat() }),
    { minLength: 1, maxLength: 13 },
  );
  const property = fc.asyncProperty(graphs, async (graph) => {
    const nodes = graph.map(({ picks, rank }, id) => ({
      id,
      rank,
      needs: id ? picks.map((pick) => pick % id) : [],
    }));
    const events = await eventsOf(nodes);
    expect(await eventsOf(nodes.toSorted((a, b) => a.rank - b.rank))).toEqual(events);
    expect(new Set(events).size).toBe(2 * nodes.length);
    for (const { id, needs } of nodes) {
      for (const need of needs) {
        const order = [`+${need}`, `+${id}`, `-${id}`, `-${need}`];
        expect(events.filter((event) => order.includes(event))).toEqual(order);
      }
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});

test('a chain 10,000 deep starts', async () => {
  const tokens = Array.from({ length: 10_000 }, (_, n) => gs.token(`n${n}`));
  const app = gs.createApp();
  tokens.forEach((token, n) =>
    app.factory(token, (next = 0) => next + 1, tokens.slice(n + 1, n + 2)),
  );
  expect((await start(app)).get(tokens[0])).toBe(10_000);
});
