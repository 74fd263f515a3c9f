// Every target. Each is loaded only when it is used.
import type { Target } from './target.js';

interface Registration {
  /** Matches the names of its files, so that stale ones can be removed. */
  readonly files: RegExp;
  readonly load: () => Promise<{ target: Target }>;
}

export const TARGETS = {
  // Declaration files that a compiler wrote beside ours carry our header, but are not ours.
  typescript: { files: /(?<!\.d)\.ts$/, load: () => import('./typescript/index.js') },
  go: { files: /\.go$/, load: () => import('./go/index.js') },
  openapi: { files: /^openapi\.json$/, load: () => import('./openapi/index.js') },
} satisfies Record<string, Registration>;

export type TargetName = keyof typeof TARGETS;

/** A target that writes servers and clients. */
export type Language = Exclude<TargetName, 'openapi'>;

export const LANGUAGES = Object.keys(TARGETS).filter((name) => name !== 'openapi') as Language[];

/** The default is TypeScript, unless a Go package is named. */
export function languageOf(given: Language | undefined, goPackage: string | undefined): Language {
  return given ?? (goPackage === undefined ? 'typescript' : 'go');
}
