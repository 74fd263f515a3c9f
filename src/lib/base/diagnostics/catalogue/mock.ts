import { defineError, defineWarning } from '../define.js';

type Explained = { name: string; reason: string };

/** GS3xxx: the mock generator. */
export const mockMessages = {
  noSources: defineError(
    'GS3001',
    (p: { input: string }) => `no TypeScript file matches ${p.input}`,
  ),
  unknownModule: defineError(
    'GS3002',
    (p: { name: string }) => `cannot find the types of '${p.name}'`,
  ),
  badConfig: defineError(
    'GS3003',
    (p: { path: string; reason: string }) => `cannot use ${p.path}: ${p.reason}`,
  ),
  syntax: defineError('GS3004', (p: { reason: string }) => `syntax error: ${p.reason}`),
  unknownType: defineError(
    'GS3005',
    (p: { name: string }) => `no exported type is called '${p.name}'`,
  ),
  cannotMock: defineError('GS3006', (p: Explained) => `${p.name} cannot be mocked: ${p.reason}`),
  passedOver: defineWarning('GS3007', (p: Explained) => `${p.name} is skipped: ${p.reason}`),
  nothingToMock: defineError('GS3008', () => 'there is nothing to mock'),
};
