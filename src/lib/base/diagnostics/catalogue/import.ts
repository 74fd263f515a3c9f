import { defineError, defineWarning } from '../define.js';

type Finding = { reason: string; pointer: string };

/** GS18xx: reading OpenAPI documents. */
export const importMessages = {
  notOpenApi: defineError(
    'GS1801',
    (p: { reason: string }) => `this is not an OpenAPI document: ${p.reason}`,
  ),
  remote: defineError(
    'GS1802',
    (p: { url: string }) => `${p.url} is a URL, and gs never uses the network: download it first`,
  ),
  badReference: defineError(
    'GS1803',
    (p: Finding & { target: string }) => `the $ref '${p.target}' ${p.reason} (at ${p.pointer})`,
  ),
  overLimit: defineError(
    'GS1804',
    (p: { what: string; limit: number }) =>
      `${p.what} is over the limit of ${p.limit.toLocaleString('en')}`,
  ),
  exists: defineError('GS1805', (p: { path: string }) => `${p.path} already exists`),
  notAlone: defineError(
    'GS1806',
    (p: { path: string }) => `${p.path} is an OpenAPI document, so it must be the only input`,
  ),
  notStrict: defineError(
    'GS1807',
    (p: { losses: string }) => `nothing was written, because --strict found ${p.losses}`,
  ),
  loss: defineWarning('GS1811', (p: Finding) => `${p.reason} (at ${p.pointer})`),
  skipped: defineWarning(
    'GS1812',
    (p: Finding & { route: string }) => `${p.route} is skipped: ${p.reason} (at ${p.pointer})`,
  ),
  sloppy: defineWarning('GS1813', (p: Finding) => `${p.reason} (at ${p.pointer})`),
  moreWarnings: defineWarning(
    'GS1814',
    (p: { path: string; warnings: string }) => `${p.path} has ${p.warnings}`,
  ),
  otherFiles: defineWarning(
    'GS1815',
    (p: { path: string }) =>
      `${p.path} was not written by this import, but will be compiled with the imported files`,
  ),
};
