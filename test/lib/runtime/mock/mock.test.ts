import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import * as gs from '../../../../src/lib/runtime/mock/index.js';

const RepoMock = gs.defineMock('Repo', {
  mockers: { mockFind: { key: 'find' }, mockLoad: { key: 'load', async: true } },
  required: ['limit'],
});

function setUp() {
  const r = new gs.MockManager();
  return { r, repo: new RepoMock(r) };
}

describe('rules', () => {
  test('the first match wins, and a counted rule gives way when it is used up', () => {
    const { r, repo } = setUp();
    repo
      .mockFind()
      .withArgs({ id: [7] })
      .times(2)
      .returnValue('seven');
    repo
      .mockFind()
      .when((query) => query.id === 0)
      .throws(new Error('zero'));
    repo.mockFind().return(() => 'other');
    expect([1, 2, 3].map(() => repo.find({ id: [7] }, undefined))).toEqual([
      'seven',
      'seven',
      'other',
    ]);
    expect(() => repo.find({ id: 0 })).toThrow('zero');
    expect(repo.mockFind().calls).toHaveLength(4);
    r.verify();
  });

  test('an unmatched call shows its arguments and the rules, and fails verify though swallowed', async () => {
    const { r, repo } = setUp();
    repo.mockFind().withArgs(1).returnValue(1);
    const message =
      /No rule matches Repo\.find\(\{ id: 2 \}\)\. Its rules:\n {2}withArgs\(1\) at .*mock\.test\.ts:\d+/;
    expect(() => repo.find({ id: 2 })).toThrow(message);
    await expect(repo.load()).rejects.toThrow('It has no rules');
    expect(() => r.verify()).toThrow(message);

    r.reset();
    r.verify();
    expect(repo.mockFind().calls).toEqual([]);
  });

  test.each([
    ['was never finished', (repo) => repo.mockFind().when(() => true)],
    ['expects 1 call(s), but got 0.', (repo) => repo.mockFind().once().returnValue(1)],
    [
      'is hidden by the earlier rule at',
      (repo) => [1, 2].map((n) => repo.mockFind().returnValue(n)),
    ],
    [
      'got 0. It is hidden by the earlier rule at',
      (repo) => {
        repo
          .mockFind()
          .when((n) => n > 0)
          .returnValue(1);
        repo.mockFind().withArgs(1).once().returnValue(2);
        repo.find(1);
      },
    ],
    [
      'expects 0 call(s), but got 1.',
      (repo) => [repo.mockFind().times(0).returnValue(1), repo.find()],
    ],
    [
      'has a when() that threw',
      (repo) => [repo.mockFind().when(JSON.parse).returnValue(1), expect(repo.find).toThrow()],
    ],
    ['Repo.limit was read, but is not set', (repo) => expect(() => repo.limit).toThrow()],
  ])('verify reports: %s', (message, act) => {
    const { r, repo } = setUp();
    act(repo);
    expect(() => r.verify()).toThrow(message);
  });
});

test('a mock is a plain object', async () => {
  const { r, repo } = setUp();
  repo.mockFind().returnValue(1);
  const { find } = repo;
  expect(await Promise.resolve(repo)).toBe(repo);
  expect([find(), Object.keys({ ...repo }), inspect(repo)]).toEqual([
    1,
    ['find', 'load'],
    expect.stringContaining('find'),
  ]);
  repo.limit = 2;
  expect(repo).toEqual({ find, load: repo.load, limit: 2 });
  r.verify();
});

describe('functions and methods', () => {
  const rate = gs.mockable(async (code) => `real ${code}`);
  class Cart {
    sum = 1;
    total(tax) {
      return this.sum + tax;
    }
  }

  test('a hundred concurrent tests each see only their own rules and calls', async () => {
    async function oneTest(n) {
      const r = new gs.MockManager();
      gs.mockFunction(r, rate).resolves(n);
      gs.mockMethod(r, Cart.prototype, 'total').handle((cart, tax) => cart.sum + tax + n);
      const cart = new Cart();
      const seen = await gs.withManager(r, async () => {
        await sleep(n % 7);
        const first = await rate(n);
        return [
          first,
          await new Promise((resolve) => setTimeout(() => resolve(cart.total(n)), n % 5)),
        ];
      });
      expect(seen).toEqual([n, 1 + 2 * n]);
      expect(gs.mockFunction(r, rate).calls).toEqual([[n]]);
      expect(gs.mockMethod(r, Cart.prototype, 'total').calls).toEqual([[cart, n]]);
    }
    await Promise.all(Array.from({ length: 100 }, (_, n) => oneTest(n)));
  });

  test('outside a manager, or with no match, the original runs', async () => {
    const r = new gs.MockManager();
    gs.mockFunction(r, rate).withArgs('EUR').resolves('mock');
    gs.mockMethod(r, Cart.prototype, 'total').returnValue(0);
    expect([
      await rate('EUR'),
      await gs.withManager(r, () => rate('USD')),
      new Cart().total(1),
    ]).toEqual(['real EUR', 'real USD', 2]);
    r.verify();
  });

  test('mocking an inherited method leaves later mocks of the parent working', () => {
    class Parent {
      size() {
        return 1;
      }
    }
    class Child extends Parent {}
    const r = new gs.MockManager();
    gs.mockMethod(new gs.MockManager(), Child.prototype, 'size').returnValue(2);
    gs.mockMethod(r, Parent.prototype, 'size').returnValue(3);
    expect(gs.withManager(r, () => new Child().size())).toBe(3);
  });

  test('an inherited async method stays async under every later rule', async () => {
    class Store {
      async save(_item) {}
    }
    const store = new Store();
    const r = new gs.MockManager();
    gs.mockMethod(r, store, 'save').once().returnDefault();
    gs.mockMethod(r, store, 'save').once().returnDefault();
    gs.mockMethod(r, store, 'save').throws(new Error('full'));
    await gs.withManager(r, async () => {
      await expect(store.save()).resolves.toBeUndefined();
      await expect(store.save()).resolves.toBeUndefined();
      await expect(store.save()).rejects.toThrow('full');
    });
    expect([store.save.name, store.save.length]).toEqual(['save', 1]);
  });

  test('a module becomes mockable, and an ordinary function is refused', async () => {
    const r = new gs.MockManager();
    const original = await import('node:path');
    const copy = gs.mockableModule(original);
    gs.mockFunction(r, copy.basename).returnValue('mock');
    expect(gs.withManager(r, () => [copy.basename('a'), original.basename('a'), copy.sep])).toEqual(
      ['mock', 'a', original.sep],
    );
    expect(() => gs.mockFunction(r, original.basename)).toThrow('Wrap basename in mockable()');
  });
});

test('the second argument may inherit its data, and a method in it cannot have rules', () => {
  const data = Object.assign(Object.create({ limit: 3 }), { find: () => 1 });
  const repo = new RepoMock(new gs.MockManager(), data);
  expect([repo.limit, repo.find()]).toEqual([3, 1]);
  expect(() => repo.mockFind()).toThrow('cannot have rules');
});

test('rejects gives a promise that rejects with that very error', async () => {
  const { r, repo } = setUp();
  const error = new Error('down');
  repo.mockLoad().rejects(error);
  await expect(repo.load()).rejects.toBe(error);
  r.verify();
});
