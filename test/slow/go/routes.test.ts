import fc from 'fast-check';
import { createRouter } from 'gs-toolchain/web';
import { expect, test } from 'vitest';
import { generate, listen } from '../../support/generated.js';
import { GO_TIMEOUT, goModule, lacksGo, runGo } from '../../support/go.js';

/** Many small sets of overlapping routes, each under a prefix of its own. */
function overlappingRoutes() {
  const route = fc.tuple(
    fc.constantFrom('GET', 'HEAD', 'PUT'),
    fc.array(fc.constantFrom('a', 'b', '{}'), { maxLength: 3 }),
    fc.constantFrom([], [''], ['{rest...}']),
  );
  const sets = fc.sample(fc.array(route, { minLength: 2, maxLength: 6 }), {
    seed: 1,
    numRuns: 150,
  });
  const lines = sets.flatMap((routes, set) =>
    routes.map(
      ([method, middle, last]) => `${method} /${[`s${set}`, ...middle, ...last].join('/')}`,
    ),
  );
  return [...new Set(lines)];
}

function rpcOf(route, index) {
  let count = 0;
  const [method, path] = route.replaceAll('{}', () => `{p${count++}}`).split(' ');
  return `rpc R${index}(Spot) { method="${method}"; path="${path}" }`;
}

function program(routes) {
  const method = (_, at) =>
    `func (server) R${at}(context.Context, *api.Spot) { fmt.Println(${at}) }`;
  return `package main
    import ("context"; "fixture/api"; "fmt"; "net/http"; "net/http/httptest"; "os"; "strings")
    type server struct{}
    ${routes.map(method).join('\n')}
    func main() {
      mux := http.NewServeMux()
      api.InitRouter(mux, server{})
      router := api.NewRouter(server{})
      for _, line := range os.Args[1:] {
        method, path, _ := strings.Cut(line, " ")
        req, recorder := httptest.NewRequest(method, path, nil), httptest.NewRecorder()
        mux.ServeHTTP(recorder, req)
        // The mux may prefer a route that has one more slash to one that takes the rest.
        if recorder.Header().Get("Location") == path+"/" {
          router.ServeHTTP(recorder, req)
        }
      }
    }`;
}

test.skipIf(lacksGo)(
  'an http.ServeMux takes any routes, and chooses as TypeScript does',
  { timeout: GO_TIMEOUT },
  async () => {
    const routes = overlappingRoutes();
    const module = goModule();
    const spot = 'type Spot { string p0; string p1; string p2; string rest }';
    module.write('idl/a.idl', [spot, ...routes.map(rpcOf)].join('\n'));
    module.write('main.go', program(routes));
    await module.generate('api', [module.path('idl')]);
    expect(module.read('api/server.go').match(/mux\.Handle/g).length).toBeLessThan(routes.length);

    const chosen = [];
    const service = Object.fromEntries(
      routes.map((_, at) => [`r${at}`, () => void chosen.push(at)]),
    );
    const { server } = await generate(module.path('idl'));
    const url = await listen(createRouter().service(server.routes(service)));
    const requests = routes.flatMap((route) =>
      ['a', 'z'].map((value) => route.replace(/\{.*?\}/g, value)),
    );
    for (const [method, path] of requests.map((line) => line.split(' '))) {
      await fetch(url + path, { method });
    }

    expect(chosen).toHaveLength(requests.length);
    expect((await runGo(module.dir, ['run', '.', ...requests])).all).toBe(chosen.join('\n'));
  },
);
