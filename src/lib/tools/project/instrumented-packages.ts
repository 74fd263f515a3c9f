import type { Plugin } from 'esbuild';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { projectMessages } from '../../base/diagnostics/catalogue/project.js';
import type { Diagnostic } from '../../base/diagnostics/diagnostic.js';
import { BUNDLED_FILES, describeFile, packageOf } from '../../runtime/otel/package-files.js';
import { TELEMETRY_PACKAGES } from '../../runtime/otel/packages.js';

const ESM_SYNTAX = /^\s*(?:import\s*["'{*]|import\s+\w|export\s*[{*]|export\s+\w)/m;
const INSTRUMENTATION = /^@opentelemetry\/(?:instrumentation-|auto-instrumentations-)/;
/** These watch Node itself, and so work in a bundle. */
const NEEDS_NO_PACKAGE = /-(?:dns|fs|http|net|runtime-node|undici)$/;

/**
 * OpenTelemetry's instrumentations watch `require`, which a bundle does not call. So in a project
 * that has OpenTelemetry, each CommonJS file of a package announces itself to `telemetry()`.
 */
export function instrumentedPackages(root: string, external: readonly string[]): Plugin {
  return {
    name: 'instrumented-packages',
    setup(bundler) {
      const bundled = new Set<string>();
      let usesTelemetry = false;
      bundler.onResolve({ filter: /^gs-toolchain\/otel$/ }, () => {
        usesTelemetry = true;
        // Being optional peers, they would be left out, and the bundle would fail at its start.
        const missing = missingTelemetryPackages(root);
        return missing.length > 0
          ? { errors: missing.map(({ message }) => ({ text: message })) }
          : undefined;
      });
      if (!canResolve('@opentelemetry/api', root)) return;
      bundler.onLoad({ filter: /node_modules.*\.c?js$/ }, async ({ path: file }) => {
        const owner = packageOf(file);
        if (owner) bundled.add(owner.name);
        if (!owner || /^(?:@opentelemetry\/|gs-toolchain$)/.test(owner.name)) return undefined;
        const code = await fs.promises.readFile(file, 'utf8');
        if (!/\bexports\b/.test(code) || ESM_SYNTAX.test(code)) return undefined;
        return { contents: `${code}\n;${announcement(describeFile(file, owner))}\n` };
      });
      bundler.onEnd(() => {
        const blind = [...bundled]
          .filter((name) => INSTRUMENTATION.test(name) && !NEEDS_NO_PACKAGE.test(name))
          .filter((name) => !external.includes(name.replace(INSTRUMENTATION, '')));
        if (usesTelemetry || blind.length === 0) return undefined;
        const text = `${blind.sort().join(', ')} cannot see the packages in a bundle. Pass instrumentations to telemetry() from gs-toolchain/otel, or list the packages in build.external.`;
        return { warnings: [{ text }] };
      });
    },
  };
}

/** A minified ES module can pass for CommonJS, and has no `module`. */
function announcement(file: object): string {
  const list = `(globalThis[Symbol.for('${BUNDLED_FILES}')] ??= [])`;
  const entry = `{ ...${JSON.stringify(file)}, exports: module.exports }`;
  return `if (typeof module === 'object' && module) ${list}.push(${entry});`;
}

export function missingTelemetryPackages(root: string): Diagnostic[] {
  const names = TELEMETRY_PACKAGES.filter((name) => !canResolve(name, root));
  return names.length > 0 ? [projectMessages.missingPackages({ names })] : [];
}

function canResolve(name: string, root: string): boolean {
  try {
    return Boolean(createRequire(path.join(root, 'package.json')).resolve(name));
  } catch {
    return false;
  }
}
