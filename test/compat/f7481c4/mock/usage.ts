// Compiled beside the generated mocks, and then run under two test runners.
import { MockManager, mockable, mockFunction, mockMethod } from 'gs-toolchain/mock';
import assert from 'node:assert/strict';
import * as mocks from './mocks.js';
import { tag, type Repo } from './src/base.js';
import type Clock from './src/other/index.js';
import type * as shapes from './src/shapes.js';

export async function useEveryShape(): Promise<void> {
  const r = new MockManager();

  const store = new mocks.StoreMockImpl<{ id: number; title: string }>(r);
  store.mockFind().withArgs({ id: 7 }).once().resolves({ id: 7, title: 't' });
  store.mockFind().returnDefault();
  store.mockMap().handle((convert) => [convert({ id: 1, title: 'm' })]);
  store.mockClose().resolves();
  const asStore: shapes.Store<{ id: number; title: string }> = store;
  assert.equal((await asStore.find({ id: 7 }))?.title, 't');
  assert.equal(await asStore.find({ id: 7 }), undefined);
  assert.deepEqual(
    asStore.map((item) => item.title),
    ['m'],
  );
  await asStore.close();

  const s = new mocks.ServiceMockImpl(r, { limit: 3, state: 'on' });
  const service: shapes.Service = s;
  assert.deepEqual(
    [service.limit, service.state, service.note, service.hook],
    [3, 'on', undefined, undefined],
  );
  s.mockDo().handle((n, text) => n * text.length);
  s.mockFormat()
    .when((_template, ...values) => values[0] === 'abc')
    .returnValue('abc');
  s.mockParse().withArgs('1').returnValue(1);
  s.mockParse()
    .withArgs(255, 16)
    .handle((value, radix) => value.toString(radix));
  s.mockParse()
    .when((first) => typeof first === 'string')
    .handle((text: string) => text.length);
  s.mockBound().handle(function (n) {
    return this.base + n;
  });
  s.mockSum().handle((first, second) => first + second);
  assert.equal(s.sum(1, 2), 3);
  s.mockHook().returnDefault();
  s.mockCallback().returnDefault();
  s.mockContentType().return(() => 'json');
  s.mockIsText().returnValue(true);
  s.mockChain().returnValue(s);
  s.mockTag().returnValue('tagged');
  s.mockAsyncIterator().handle(async function* () {
    yield 1;
  });
  const value: unknown = 'x';
  assert.deepEqual(
    [
      s.do(2, 'ab'),
      s.format('', 'abc'),
      s.parse('1'),
      s.parse(255, 16),
      s.parse('abc'),
      s.bound.call({ base: 1 }, 2),
    ],
    [4, 'abc', 1, 'ff', 3, 3],
  );
  assert.deepEqual(
    [
      s.hook?.(),
      s.callback(null),
      s['content-type'](),
      s.isText(value) && value.length,
      s.chain().chain()[tag](),
    ],
    [false, undefined, 'json', 1, 'tagged'],
  );
  for await (const n of service) assert.equal(n, 1);
  const calls: readonly [number, string][] = s.mockDo().calls;
  assert.deepEqual(calls, [[2, 'ab']]);

  const clashing = new mocks.ClashingMockImpl(r);
  clashing.mockGet$().returnValue(1);
  clashing.mockGet$$().returnValue(2);
  clashing.mockMockGet().returnValue(3);
  assert.deepEqual(
    [clashing.get(), clashing.Get(), (clashing satisfies shapes.Clashing).mockGet()],
    [1, 2, 3],
  );

  const callable = new mocks.CallableMockImpl(r, { name: 'named' }) satisfies shapes.Callable;
  callable.mockCall().handle((n) => String(n));
  callable.mockNew().handle((id) => ({ id }));
  assert.deepEqual([callable(1), new callable(2), callable.name], ['1', { id: 2 }, 'named']);

  const handlers = new mocks.HandlersMockImpl(r);
  handlers.mockIndex('double').handle((n) => n * 2);
  assert.equal((handlers satisfies shapes.Handlers)['double']?.(2), 4);

  const merged = new mocks.MergedMockImpl(r) satisfies shapes.Merged;
  const bus = new mocks.BusMockImpl(r) satisfies shapes.Bus;
  const getters = new mocks.GettersMockImpl<number>(r) satisfies shapes.Getters<number>;
  const gateway = new mocks.GatewayMockImpl(r) satisfies shapes.Billing.Gateway;
  const shape = new mocks.ShapeMockImpl(r) satisfies shapes.Shape;
  const clock = new mocks.ClockMockImpl(r) satisfies Clock;
  const repo = new mocks.BaseRepoMockImpl(r) satisfies Repo;
  const otherRepo = new mocks.OtherRepoMockImpl(r);
  for (const mocker of [
    merged.mockFirst(),
    merged.mockSecond(),
    bus.mockEmit(),
    gateway.mockCharge(),
  ])
    mocker.returnDefault();
  for (const mocker of [shape.mockDescribe(), repo.mockSize(), otherRepo.mockName()])
    mocker.returnDefault();
  getters.mockGetA().returnValue(5);
  clock.mockNow().returnValue(new Date(0));
  assert.deepEqual(
    [merged.first(), merged.second(), bus.emit('x'), gateway.charge(1)],
    [0, 0, false, false],
  );
  assert.deepEqual(
    [shape.describe(), repo.size(), otherRepo.name(), getters.getA(), clock.now()],
    ['', 0, '', 5, new Date(0)],
  );
  r.verify();
}

export function neverCalled(
  r: MockManager,
  s: mocks.ServiceMockImpl,
  clock: mocks.ClockMockImpl,
): void {
  // @ts-expect-error The first argument is a number.
  s.mockDo().withArgs('1', 'a');
  // @ts-expect-error The result is a number.
  s.mockDo().returnValue('1');
  // @ts-expect-error The parameter is inferred as a number.
  s.mockDo().handle((n) => n.length);
  // @ts-expect-error It returns no promise.
  s.mockDo().resolves(1);
  // @ts-expect-error This overload returns a number.
  s.mockParse().withArgs('1').returnValue('1');
  // @ts-expect-error A date has no zero value.
  clock.mockNow().returnDefault();
  // @ts-expect-error The limit is a number.
  new mocks.ServiceMockImpl(r, { limit: '3' });
  // @ts-expect-error A query has no such property.
  new mocks.StoreMockImpl(r).mockFind().withArgs({ id: 1, tgg: 1 });
  // @ts-expect-error An entity has an id.
  new mocks.StoreMockImpl<string>(r);
  const rate = mockable(async () => 1);
  // @ts-expect-error It resolves to a number.
  mockFunction(r, rate).resolves('1');
  mockMethod(r, Date.prototype, 'setTime').handle((date, time) => date.getTime() + time);
  // @ts-expect-error That is no method.
  mockMethod(r, [0], 'length');
}
