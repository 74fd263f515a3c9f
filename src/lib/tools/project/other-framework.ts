// Importing the entry point of a NestJS or Express project would start its server, with whatever
// that connects to. So such a project is recognized by its imports.
import fs from 'node:fs';
import path from 'node:path';
import { findInstalled } from './bundle/packages.js';
import type { ProjectFile } from './project-file.js';

const OUR_IMPORT = /['"]gs-toolchain['"]/;
const FRAMEWORK_IMPORT =
  /\b(?:from|require\()\s*['"](@nestjs\/core|express|fastify|koa|hono|@hapi\/hapi)['"]/;
const PACKAGE_IMPORT = /\b(?:from|require\()\s*['"]((?:@[\w.-]+\/)?\w[\w.-]*)/g;

/** The framework that the presumed app is written with, if it cannot be calling `createApp`. */
export async function otherFrameworkOf(project: ProjectFile): Promise<string | undefined> {
  const { app, namesApp } = project;
  if (namesApp || OUR_IMPORT.test(fs.readFileSync(app, 'utf8'))) return undefined;
  const { checkImports } = await import('./check-imports.js');
  const { sources } = await checkImports({ ...project, main: app });
  // With a broken import, `sources` is empty.
  const texts = [app, ...sources].map((file) => fs.readFileSync(file, 'utf8'));
  if (texts.some((text) => OUR_IMPORT.test(text))) return undefined;
  const framework = texts.map((text) => FRAMEWORK_IMPORT.exec(text)?.[1]).find(Boolean);
  if (framework === undefined) return undefined;
  const imports = texts.flatMap((text) => [...text.matchAll(PACKAGE_IMPORT)]);
  const packages = new Set(imports.map(([, name = '']) => name));
  return [...packages].some((name) => dependsOnUs(name, app)) ? undefined : framework;
}

/** A team's shared package may call `createApp` for its services. */
function dependsOnUs(name: string, importer: string): boolean {
  const manifest = findInstalled(name, path.dirname(importer))?.manifest;
  return 'gs-toolchain' in { ...manifest?.dependencies, ...manifest?.peerDependencies };
}
