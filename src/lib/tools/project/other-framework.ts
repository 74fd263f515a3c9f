// Importing the entry point of a NestJS or Express project would start its server, with whatever
// that connects to. So such a project is recognized by its imports.
import fs from 'node:fs';
import type { ProjectFile } from './project-file.js';

const OUR_IMPORT = /['"]gs-toolchain['"]/;
const FRAMEWORK_IMPORT =
  /\b(?:from|require\()\s*['"](@nestjs\/core|express|fastify|koa|hono|@hapi\/hapi)['"]/;

/** The framework that the presumed app is written with, if it cannot be calling `createApp`. */
export async function otherFrameworkOf(project: ProjectFile): Promise<string | undefined> {
  const { app, namesApp } = project;
  if (namesApp || OUR_IMPORT.test(fs.readFileSync(app, 'utf8'))) return undefined;
  const { checkImports } = await import('./check-imports.js');
  const { sources } = await checkImports({ ...project, main: app });
  // With a broken import, `sources` is empty.
  const texts = [app, ...sources].map((file) => fs.readFileSync(file, 'utf8'));
  if (texts.some((text) => OUR_IMPORT.test(text))) return undefined;
  return texts.map((text) => FRAMEWORK_IMPORT.exec(text)?.[1]).find(Boolean);
}
