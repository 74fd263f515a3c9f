import { AppContext, createApp, HttpHandler } from 'gs-toolchain';
import { dynamic, t, type Dynamic } from 'gs-toolchain/conf';

function createHandler(limit: Dynamic<number>, context: AppContext): HttpHandler {
  return async (req, res) => {
    try {
      if (req.method === 'POST') await context.refresh();
      res.end(`The limit is ${limit.value}.\n`);
    } catch (error) {
      res.writeHead(422).end(`The limit stays ${limit.value}: ${(error as Error).message}\n`);
    }
  };
}

const Limit = t.int().check((limit) => limit > 0, 'must be positive');

const app = createApp();
app.factory(HttpHandler, createHandler, [dynamic('limit', Limit), AppContext]);

await app.run();
