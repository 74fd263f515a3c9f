// Closed structs, exclusive unions, keysMatch, unscoped schemes and bodiless requests, in both languages.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createRouter } from '../../../src/lib/runtime/web/index.js';
import { generate, listen } from '../../support/generated.js';
import { complaintsAbout, GO_TIMEOUT, goModule, lacksGo, runGo } from '../../support/go.js';
import { scratch } from '../../support/scratch.js';

const idl = scratch({
  'a.idl': `
    auth Key (header="X-Key", scoped=false)
    auth Token (scheme="bearer")
    type Mail { required string mail }
    type Phone { required string phone }
    union Contact (exclusive) { Mail; Phone }
    type Cash (closed) { optional int coins }
    union Payment (tag="kind") { Cash = "cash" }
    type Order (closed) {
      optional Contact contact
      optional Payment payment
      optional list<int> ids
      optional map<string, int> counts (validate="keysMatch($, '^[a-z]+$')")
    }
    type Reason { required string why }
    service Shop (auth=none) {
      rpc Place(Order) { method="POST"; path="/orders" }
      rpc Cancel(Reason) { method="POST"; path="/cancel"; contentType="none" }
      rpc Guarded() { method="GET"; path="/guarded"; auth=Key | Token; scopes="a b" }
    }`,
});

const GO_MAIN = `package main

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"strconv"

	"fixture/api"
)

type shop struct{}

func (shop) Place(context.Context, *api.Order) error { return nil }

func (shop) Cancel(context.Context, *api.Reason) error { return nil }

func (shop) Guarded(context.Context, *string, *string) error { return nil }

func judge(_ context.Context, credential string, scopes []string) (*string, error) {
	if credential != strconv.Itoa(len(scopes)) {
		return nil, nil
	}
	return &credential, nil
}

func main() {
	mux := http.NewServeMux()
	api.InitShopRouter(mux, shop{}, api.WithKeyAuthenticator(judge), api.WithTokenAuthenticator(judge))
	fmt.Println(httptest.NewServer(mux).URL)
	os.Stdin.Read(make([]byte, 1))
}
`;

const { server, client } = await generate(idl.dir);
let child;
afterAll(() => child?.kill());

const STARTS = {
  TypeScript() {
    // A credential is right if it is the number of scopes that the function was given.
    const judge = (credential, { scopes }) => credential === String(scopes.length);
    const service = { place() {}, cancel() {}, guarded() {} };
    return listen(
      createRouter().service(server.shopRoutes(service, { auth: { key: judge, token: judge } })),
    );
  },
  async Go() {
    const module = goModule();
    await module.generate('api', [idl.dir]);
    module.write('main.go', GO_MAIN);
    expect(await complaintsAbout(module.dir)).toBe('');
    await runGo(module.dir, ['build', '-o', 'serve.exe', '.']);
    child = spawn(module.path('serve.exe'));
    return (await once(createInterface(child.stdout), 'line'))[0];
  },
};

describe.each(Object.keys(STARTS))('%s', (language) => {
  const skip = language === 'Go' && lacksGo;
  let url;
  beforeAll(async () => {
    if (!skip) url = await STARTS[language]();
  }, GO_TIMEOUT);

  test.skipIf(skip).each([
    ['{"contact":{"mail":"a","other":1},"payment":{"kind":"cash"},"counts":{"a":1}}', []],
    ['{"contact":{"mail":"a","phone":1}}', []],
    ['{"contact":{"mail":"a","phone":"b"}}', ['/contact must fit only one of Mail and Phone']],
    ['{"other":1}', ['/other is not a known field']],
    ['{"payment":{"kind":"cash","notes":1}}', ['/payment/notes is not a known field']],
    ['{"counts":{"a":1,"B":2}}', ['/counts must have only keys that match /^[a-z]+$/']],
    [new URLSearchParams('ids[]=1'), []],
    [new URLSearchParams('ids=1&other=2'), ['/other is not a known field']],
  ])('%s', async (body, expected) => {
    const headers = typeof body === 'string' ? { 'content-type': 'application/json' } : {};
    const response = await fetch(`${url}/orders`, { method: 'POST', body, headers });
    const { errors = [] } = response.ok ? {} : await response.json();
    expect([response.ok, errors.map(({ pointer, detail }) => `${pointer} ${detail}`)]).toEqual([
      expected.length === 0,
      expected,
    ]);
  });

  test.skipIf(skip)('an unscoped scheme is given no scopes', async () => {
    const statusWith = async (headers) => (await fetch(`${url}/guarded`, { headers })).status;
    const all = [{ 'x-key': '0' }, { 'x-key': '2' }, { authorization: 'Bearer 2' }];
    expect(await Promise.all(all.map(statusWith))).toEqual([204, 401, 204]);
  });

  test.skipIf(skip)('with contentType="none", the fields travel in the query', async () => {
    const sent = [];
    const recording = (target, init) => {
      sent.push([new URL(target).search, init.body ?? undefined]);
      return fetch(target, init);
    };
    await client.createClient({ baseUrl: url, fetch: recording }).shop.cancel({ why: 'late' });
    expect(sent).toEqual([['?why=late', undefined]]);
  });
});
