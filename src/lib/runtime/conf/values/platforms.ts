// The cloud platforms that Spring Boot knows, and the variables by which it tells them.
import { confMessages } from '../../../base/diagnostics/catalogue/conf.js';
import { DiagnosticError } from '../../../base/diagnostics/diagnostic.js';
import { didYouMean } from '../../../base/suggest.js';
import { describeOwner, type Origin } from '../model/origin.js';
import { squash } from '../model/variables.js';
import { locateOrigin } from '../secrets/locations.js';

type Environment = Readonly<Record<string, string | undefined>>;

export const PLATFORM_KEY = 'spring.main.cloud-platform';

function hasAll(env: Environment, ...names: string[]): boolean {
  return names.every((name) => env[name] !== undefined);
}

/** Kubernetes gives a pod these two variables for each service, among them its own API. */
function hasServiceVariables(env: Environment): boolean {
  return Object.keys(env).some(
    (name) => name.endsWith('_SERVICE_HOST') && hasAll(env, name, name.replace(/HOST$/, 'PORT')),
  );
}

/** The first that matches counts. */
const DETECTORS = {
  'cloud-foundry': (env) => hasAll(env, 'VCAP_APPLICATION') || hasAll(env, 'VCAP_SERVICES'),
  heroku: (env) => hasAll(env, 'DYNO'),
  sap: (env) => hasAll(env, 'HC_LANDSCAPE'),
  nomad: (env) => hasAll(env, 'NOMAD_ALLOC_ID'),
  kubernetes: hasServiceVariables,
  'azure-app-service': (env) =>
    hasAll(
      env,
      'WEBSITE_SITE_NAME',
      'WEBSITE_INSTANCE_ID',
      'WEBSITE_RESOURCE_GROUP',
      'WEBSITE_SKU',
    ),
  'aws-ecs': (env) => !!env.AWS_EXECUTION_ENV?.startsWith('AWS_ECS'),
} satisfies Record<string, (env: Environment) => boolean>;

export type Platform = keyof typeof DETECTORS | 'none';

const DETECTABLE = Object.keys(DETECTORS) as (keyof typeof DETECTORS)[];
export const PLATFORMS: readonly Platform[] = [...DETECTABLE, 'none'];

export function detectPlatform(env: Environment): Platform {
  return DETECTABLE.find((platform) => DETECTORS[platform](env)) ?? 'none';
}

/** Takes any spelling, such as `CLOUD_FOUNDRY`. Throws a `DiagnosticError` for any other text. */
export function toPlatform(text: string, key: string, origin: Origin | undefined): Platform {
  const platform = PLATFORMS.find((each) => squash(each) === squash(text.trim()));
  if (platform) return platform;
  const reason = `must be one of ${PLATFORMS.join(', ')}`;
  const [owner, hint] = [describeOwner(key, origin), didYouMean(text, PLATFORMS)];
  throw new DiagnosticError([
    confMessages.badValue({ owner, reason, hint, at: locateOrigin(origin) }),
  ]);
}
