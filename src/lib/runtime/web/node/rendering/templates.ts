import { existingFolder } from './folder.js';

/**
 * Templates are Eta's (https://eta.js.org). `<%= %>` escapes, and `<%~ %>` does not.
 *
 * @example
 * const helpers = { price: (cents: number) => (cents / 100).toFixed(2) };
 * createRouter({ templates: { dir: 'views', helpers } });
 * // views/book.eta: <%~ include('./header') %> <%= it.title %> costs <%= price(it.cents) %>
 */
export interface TemplateOptions {
  readonly dir: string | URL;
  /** Helpers that every template can use by name. */
  readonly helpers?: Readonly<Record<string, unknown>> | undefined;
  /** The extension for template names that have none. `.eta` by default. */
  readonly extension?: string | undefined;
  /** Reads a template again for each use, which suits development. */
  readonly reload?: boolean | undefined;
}

/** The names that Eta declares in every template. */
const TAKEN = /^(?:it|options|layout|output|(?:include|capture|block)(?:Async)?)$/;

interface Engine {
  render(name: string, data: object): string;
}

/** A folder of templates. Each is read and compiled at its first use. */
export class Templates {
  readonly #options: TemplateOptions;
  readonly #folder: string;
  #engine: Promise<Engine> | undefined;

  constructor(options: TemplateOptions) {
    this.#options = options;
    this.#folder = existingFolder(options.dir, 'the templates');
    for (const name of Object.keys(options.helpers ?? {})) {
      if (/^[A-Za-z_$][\w$]*$/.test(name) && !TAKEN.test(name)) continue;
      throw new TypeError(`A template helper cannot be called ${JSON.stringify(name)}`);
    }
  }

  async render(name: string, data: object): Promise<string> {
    return (await (this.#engine ??= this.#load())).render(name, data);
  }

  async #load(): Promise<Engine> {
    const { Eta } = await import('eta');
    const { helpers = {}, extension = '.eta', reload = false } = this.#options;
    const eta = new Eta({
      views: this.#folder,
      defaultExtension: extension,
      cache: !reload,
      // An error then names its file and line.
      debug: true,
      // A missing value shows as nothing, and not as the word "undefined".
      autoFilter: true,
      filterFunction: (value) => (value ?? '') as string,
      functionHeader: `const { ${Object.keys(helpers).join(', ')} } = this.helpers;`,
    });
    return Object.assign(eta, { helpers });
  }
}
