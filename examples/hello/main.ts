import { createApp, HttpHandler } from 'gs-toolchain';
import { t, value } from 'gs-toolchain/conf';

class Greeter {
  readonly #greeting: string;

  constructor(greeting: string) {
    this.#greeting = greeting;
  }

  greet(name: string): string {
    return `${this.#greeting}, ${name}!\n`;
  }
}

const app = createApp({ defaults: { greeting: 'Hello' } });
app.provide(Greeter, [value('greeting', t.string())]);
app.factory(HttpHandler, (greeter) => (_req, res) => res.end(greeter.greet('world')), [Greeter]);

await app.run();
