// Each result here is what Spring Boot 4.2.0 gave for the same files. 3.5.16 gave the same, except
// that it lacks the platform aws-ecs. An `error` is a case that Spring Boot rejects too.
//
// Where there is an `order`, the files are YAML files in config/, and it lists the documents that
// count, lowest first: `a#1` is the second document of config/a.yaml.
const IMPORT = 'spring.config.import';
const PROFILE = 'spring.config.activate.on-profile';
const PLATFORM = 'spring.config.activate.on-cloud-platform';
const KUBERNETES = { KUBERNETES_SERVICE_HOST: 'h', KUBERNETES_SERVICE_PORT: '1' };
const EVERY_PLATFORM = 'kubernetes heroku cloud-foundry sap nomad azure-app-service none'
  .split(' ')
  .map((name) => `\n---\n${PLATFORM}: ${name}`)
  .join('');

const plain = (names) => Object.fromEntries(names.split(' ').map((name) => [name, '']));

export const PLATFORM_CASES = [
  {
    name: 'no platform',
    files: { application: EVERY_PLATFORM },
    order: 'application application#7',
  },
  {
    name: 'kubernetes',
    files: { application: EVERY_PLATFORM },
    env: KUBERNETES,
    order: 'application application#1',
  },
  {
    name: 'kubernetes by any service',
    files: { application: EVERY_PLATFORM },
    env: { DB_SERVICE_HOST: 'h', DB_SERVICE_PORT: '1' },
    order: 'application application#1',
  },
  {
    name: 'a host without a port',
    files: { application: EVERY_PLATFORM },
    env: { KUBERNETES_SERVICE_HOST: 'h' },
    order: 'application application#7',
  },
  {
    name: 'heroku before kubernetes',
    files: { application: EVERY_PLATFORM },
    env: { DYNO: 'web.1', ...KUBERNETES },
    order: 'application application#2',
  },
  {
    name: 'cloud foundry',
    files: { application: EVERY_PLATFORM },
    env: { VCAP_SERVICES: '{}' },
    order: 'application application#3',
  },
  {
    name: 'sap',
    files: { application: EVERY_PLATFORM },
    env: { HC_LANDSCAPE: 'x' },
    order: 'application application#4',
  },
  {
    name: 'nomad',
    files: { application: EVERY_PLATFORM },
    env: { NOMAD_ALLOC_ID: 'x' },
    order: 'application application#5',
  },
  {
    name: 'azure',
    files: { application: EVERY_PLATFORM },
    env: {
      WEBSITE_SITE_NAME: 'x',
      WEBSITE_INSTANCE_ID: 'x',
      WEBSITE_RESOURCE_GROUP: 'x',
      WEBSITE_SKU: 'x',
    },
    order: 'application application#6',
  },
  {
    name: 'half of azure',
    files: { application: EVERY_PLATFORM },
    env: { WEBSITE_SITE_NAME: 'x' },
    order: 'application application#7',
  },
  {
    name: 'aws ecs',
    files: { application: `\n---\n${PLATFORM}: aws-ecs` },
    env: { AWS_EXECUTION_ENV: 'AWS_ECS_FARGATE' },
    order: 'application application#1',
  },
  {
    name: 'a platform set in a file',
    files: { application: `spring.main.cloud-platform: kubernetes${EVERY_PLATFORM}` },
    order: 'application application#1',
  },
  {
    name: 'a platform turned off',
    files: { application: EVERY_PLATFORM },
    env: KUBERNETES,
    argv: ['-Dspring.main.cloud-platform=none'],
    order: 'application application#7',
  },
  {
    name: 'other spellings of the conditions',
    files: {
      application: `\n---\nspring.config.activate.onCloudPlatform: KUBERNETES\n---\nspring.config.activate.on_profile: prod\n---\nspring.config.activate.onProfile: default`,
    },
    env: KUBERNETES,
    order: 'application application#1 application#3',
  },
  {
    name: 'a platform and a profile must both hold',
    files: {
      application: `\n---\n${PLATFORM}: kubernetes\n${PROFILE}: prod\n---\n${PLATFORM}: kubernetes\n${PROFILE}: dev\n---\n${PLATFORM}: heroku\n${PROFILE}: prod`,
    },
    env: KUBERNETES,
    active: 'prod',
    profiles: 'prod',
    order: 'application application#1',
  },
  {
    name: "a platform's document chooses profiles and imports",
    files: {
      application: `\n---\n${PLATFORM}: kubernetes\nspring.profiles.active: prod\n${IMPORT}: a.yaml`,
      ...plain('application-prod a'),
    },
    env: KUBERNETES,
    profiles: 'prod',
    order: 'application application#1 a application-prod',
  },
  {
    name: 'an unknown platform',
    files: { application: `\n---\n${PLATFORM}: kubernets` },
    error: 'GS2302',
  },
];

export const PROFILE_CASES = [
  {
    name: 'a placeholder in on-profile',
    files: { application: `stage: prod\n---\n${PROFILE}: \${stage}` },
    active: 'prod',
    profiles: 'prod',
    order: 'application application#1',
  },
  {
    name: 'a group follows its name',
    files: {
      application: 'spring.profiles.group.prod: db, mq',
      ...plain('application-prod application-db application-mq application-eu'),
    },
    active: 'prod,eu',
    profiles: 'prod,db,mq,eu',
    order: 'application application-prod application-db application-mq application-eu',
  },
  {
    name: 'groups nest, and may form a cycle',
    files: {
      application: 'spring.profiles.group: {prod: [db, mq], db: [pool, prod]}',
      ...plain('application-prod application-db application-mq application-pool'),
    },
    active: 'prod',
    profiles: 'prod,db,pool,mq',
    order: 'application application-prod application-db application-pool application-mq',
  },
  {
    name: 'a member that is also named',
    files: {
      application: 'spring.profiles.group.prod: db',
      ...plain('application-prod application-db application-eu'),
    },
    active: 'prod,eu,db',
    profiles: 'prod,db,eu',
    order: 'application application-prod application-db application-eu',
  },
  {
    name: 'a group with a dot in its name',
    files: {
      application: 'spring.profiles.group: {eu.prod: [db]}',
      ...plain('application-db application-eu.prod'),
    },
    active: 'eu.prod',
    profiles: 'eu.prod,db',
    order: 'application application-eu.prod application-db',
  },
  {
    name: 'a later group replaces an earlier one',
    files: {
      application:
        'spring.profiles.group: {prod: [a, b], eu: c}\n---\nspring.profiles.group.prod: d',
      ...plain('application-a application-b application-c application-d'),
    },
    active: 'prod,eu',
    profiles: 'prod,d,eu,c',
    order: 'application application#1 application-d application-c',
  },
  {
    name: "a group in a profile's file",
    files: {
      'application-prod': 'spring.profiles.group.prod: db',
      ...plain('application application-db'),
    },
    active: 'prod',
    profiles: 'prod',
    order: 'application application-prod',
  },
  {
    name: 'a group of the default profile',
    files: {
      application: 'spring.profiles.group.default: db',
      ...plain('application-default application-db'),
    },
    profiles: 'default,db',
    order: 'application application-default application-db',
  },
  {
    name: 'include comes before active',
    files: {
      application: 'spring.profiles.include: [a, b]',
      ...plain('application-a application-b application-prod'),
    },
    active: 'prod',
    profiles: 'a,b,prod',
    order: 'application application-a application-b application-prod',
  },
  {
    name: 'include adds up over the sources',
    files: {
      application: 'spring.profiles.include: a\n---\nspring.profiles.include: b',
      ...plain('application-a application-b application-c'),
    },
    argv: ['-Dspring.profiles.include=c'],
    profiles: 'c,b,a',
    order: 'application application#1 application-c application-b application-a',
  },
  {
    name: 'include turns the default profile off',
    files: {
      application: 'spring.profiles.include: a',
      ...plain('application-a application-default'),
    },
    profiles: 'a',
    order: 'application application-a',
  },
  {
    name: 'an included group',
    files: {
      application: 'spring.profiles.include: ${extra:a}\nspring.profiles.group.a: b',
      ...plain('application-a application-b'),
    },
    profiles: 'a,b',
    order: 'application application-a application-b',
  },
  {
    name: 'an empty include',
    files: { application: 'spring.profiles.include: ${extra:}', ...plain('application-default') },
    order: 'application application-default',
  },
  {
    name: 'other default profiles',
    files: {
      application: `spring.profiles.default: dev, local\nspring.profiles.group.dev: db\n---\n${PROFILE}: dev\n---\n${PROFILE}: default`,
      ...plain('application-dev application-local application-db application-default'),
    },
    profiles: 'dev,db,local',
    order: 'application application#1 application-dev application-db application-local',
  },
  {
    name: 'default gives way to active',
    files: {
      application: 'spring.profiles.default: dev',
      ...plain('application-dev application-prod'),
    },
    active: 'prod',
    profiles: 'prod',
    order: 'application application-prod',
  },
  {
    name: 'default: none',
    files: { application: 'spring.profiles.default: none', ...plain('application-default') },
    profiles: 'none',
    order: 'application',
  },
];

export const IMPORT_CASES = [
  {
    name: 'an import wins over its document, and a later one over an earlier',
    files: { application: `${IMPORT}: a.yaml, b.yaml`, ...plain('a b') },
    order: 'application a b',
  },
  {
    name: 'a later document wins over an import',
    files: { application: `${IMPORT}: a.yaml\n---\n`, ...plain('a') },
    order: 'application a application#1',
  },
  {
    name: 'imports nest, each beside its importer',
    files: {
      application: `${IMPORT}: [sub/a.yaml, c.yaml]`,
      'sub/a': `${IMPORT}: b.yaml`,
      ...plain('sub/b b c'),
    },
    order: 'application sub/a sub/b c',
  },
  {
    name: 'file: starts in the working folder',
    files: { application: `${IMPORT}: file:./a.yaml`, ...plain('a ../a') },
    order: 'application ../a',
  },
  {
    name: 'a file is imported once',
    files: {
      application: `${IMPORT}: a.yaml, b.yaml`,
      a: `${IMPORT}: c.yaml`,
      b: `${IMPORT}: c.yaml`,
      ...plain('c'),
    },
    order: 'application a b c',
  },
  {
    name: 'a file that is listed twice',
    files: { application: `${IMPORT}: a.yaml, b.yaml, a.yaml`, ...plain('a b') },
    order: 'application b a',
  },
  {
    name: 'a file that a sibling imports too',
    files: { application: `${IMPORT}: a.yaml, b.yaml`, b: `${IMPORT}: a.yaml`, ...plain('a') },
    order: 'application a b',
  },
  {
    name: 'a cycle',
    files: { application: `${IMPORT}: a.yaml`, a: `${IMPORT}: b.yaml`, b: `${IMPORT}: a.yaml` },
    order: 'application a b',
  },
  {
    name: 'a cycle to the first file',
    files: { application: `${IMPORT}: a.yaml`, a: `${IMPORT}: application.yaml` },
    order: 'application a',
  },
  {
    name: "a profile's file wins over an import",
    files: { application: `${IMPORT}: a.yaml`, ...plain('a application-prod') },
    active: 'prod',
    profiles: 'prod',
    order: 'application a application-prod',
  },
  {
    name: "an import's profile file wins over the importer's",
    files: { application: `${IMPORT}: a.yaml`, ...plain('a a-prod a-dev application-prod') },
    active: 'prod',
    profiles: 'prod',
    order: 'application a application-prod a-prod',
  },
  {
    name: 'profile files of nested imports',
    files: {
      application: `${IMPORT}: a.yaml`,
      a: `${IMPORT}: b.yaml`,
      ...plain('b a-prod b-prod application-prod'),
    },
    active: 'prod',
    profiles: 'prod',
    order: 'application a b b-prod application-prod a-prod',
  },
  {
    name: 'profile files of several imports',
    files: { application: `${IMPORT}: a.yaml, b.yaml`, ...plain('a b a-x a-y b-x b-y') },
    active: 'x,y',
    profiles: 'x,y',
    order: 'application a b a-x a-y b-x b-y',
  },
  {
    name: 'profile files of a location group',
    files: { application: `${IMPORT}: a.yaml;b.yaml`, ...plain('a b a-x a-y b-x b-y') },
    active: 'x,y',
    profiles: 'x,y',
    order: 'application a b a-x b-x a-y b-y',
  },
  {
    name: "imports in a profile's file and document",
    files: {
      application: `\n---\n${PROFILE}: prod\n${IMPORT}: a.yaml\n---\n${PROFILE}: dev\n${IMPORT}: missing.yaml`,
      'application-prod': `${IMPORT}: b.yaml`,
      ...plain('a b b-prod'),
    },
    active: 'prod',
    profiles: 'prod',
    order: 'application application#1 a application-prod b b-prod',
  },
  {
    name: "an imported profile's file is not read again",
    files: {
      application: `${IMPORT}: application-prod.yaml, a.yaml`,
      ...plain('a application-prod'),
    },
    active: 'prod',
    profiles: 'prod',
    order: 'application application-prod a',
  },
  {
    name: 'an import chooses the profiles',
    files: {
      application: `spring.profiles.active: dev\n${IMPORT}: a.yaml`,
      a: `spring.profiles.active: prod\n---\n${PROFILE}: prod`,
      ...plain('application-dev application-prod'),
    },
    profiles: 'prod',
    order: 'application a a#1 application-prod',
  },
  {
    name: 'an import after the profiles cannot choose them',
    files: {
      'application-prod': `${IMPORT}: a.yaml`,
      a: 'spring.profiles.active: dev',
      ...plain('application application-dev'),
    },
    active: 'prod',
    profiles: 'prod',
    order: 'application application-prod a',
  },
  {
    name: 'placeholders in an import',
    files: {
      application: `name: a\n${IMPORT}: \${name}.yaml, \${OTHER}.yaml, \${unset:c}.yaml`,
      ...plain('a b c'),
    },
    env: { OTHER: 'b' },
    order: 'application a b c',
  },
  {
    name: 'an import that an argument names',
    files: { application: `${IMPORT}: a.yaml`, ...plain('a ../b ../b-prod application-prod') },
    active: 'prod',
    argv: ['-Dspring.config.import=b.yaml'],
    profiles: 'prod',
    order: 'application a application-prod ../b ../b-prod',
  },
  {
    name: 'an optional import may be missing',
    files: {
      application: `${IMPORT}: optional:a.yaml, optional:file:./none/, optional:configtree:none/, optional:\${UNSET}/a.yaml, optional:vault://x`,
    },
    order: 'application',
  },
  {
    name: 'an empty import',
    files: { application: `${IMPORT}: \${UNSET:}` },
    order: 'application',
  },
  {
    name: 'a missing import',
    files: { application: `${IMPORT}: a.yaml` },
    error: 'GS2108',
  },
  {
    name: 'a missing import with a profile file',
    files: { application: `${IMPORT}: a.yaml`, ...plain('a-prod') },
    active: 'prod',
    error: 'GS2108',
  },
  {
    name: 'a missing folder',
    files: { application: `${IMPORT}: sub/` },
    error: 'GS2108',
  },
  {
    name: 'a missing tree',
    files: { application: `${IMPORT}: configtree:none/` },
    error: 'GS2108',
  },
  {
    name: 'a kind that is unknown',
    files: { application: `${IMPORT}: vault://x` },
    error: 'GS2108',
  },
  {
    name: 'a folder',
    files: {
      application: `${IMPORT}: sub/`,
      ...plain('sub/application sub/application-prod sub/a'),
    },
    active: 'prod',
    profiles: 'prod',
    order: 'application sub/application sub/application-prod',
  },
  {
    name: 'a folder without such files',
    files: { application: `${IMPORT}: sub/`, ...plain('sub/a') },
    order: 'application',
  },
  {
    name: 'a wildcard',
    files: {
      application: `${IMPORT}: file:./more/*/a.yaml, file:./more/*/`,
      ...plain('../more/y/a ../more/x/a ../more/x/application ../more/..z/a'),
    },
    order: 'application ../more/x/a ../more/y/a ../more/x/application',
  },
  {
    name: 'a wildcard without a match',
    files: { application: `${IMPORT}: file:./more/*/` },
    error: 'GS2108',
  },
  {
    name: 'a wildcard file without a match',
    files: { application: `${IMPORT}: file:./more/*/a.yaml` },
    error: 'GS2108',
  },
];

export const VALUE_CASES = [
  {
    name: 'an extension hint',
    files: {
      'config/application.yaml': `${IMPORT}: "file:.secrets[.properties],file:more[.yaml]"`,
      '.secrets': 'a=1',
      more: 'b: 2',
    },
    values: { a: '1', b: '2' },
  },
  {
    name: 'a tree',
    files: {
      'config/application.yaml': `${IMPORT}: configtree:run/\ndb: {user: file, host: file}`,
      'run/db/user': 'u\n',
      'run/db.password': 'p\r\n',
      'run/lines': 'a\nb\n',
      'run/blank': ' x \n\n',
      'run/empty': '',
      'run/..hidden/x': '1',
      'run/hosts[0]': 'h',
    },
    values: {
      blank: ' x \n\n',
      'db.host': 'file',
      'db.password': 'p',
      'db.user': 'u',
      empty: '',
      'hosts[0]': 'h',
      lines: 'a\nb\n',
    },
  },
  {
    name: 'trees by wildcard',
    files: {
      'config/application.yaml': `${IMPORT}: configtree:run/*/`,
      'run/a/x': 'a',
      'run/a/y': 'a',
      'run/b/y': 'b',
    },
    values: { x: 'a', y: 'b' },
  },
  {
    name: 'a tree fills a placeholder',
    files: {
      'config/application.yaml': `${IMPORT}: configtree:run/\nurl: pg://\${DB_USER}@db`,
      'run/DB_USER': 'u',
    },
    values: { DB_USER: 'u', url: 'pg://u@db' },
  },
  {
    name: 'an argument wins over a tree',
    files: { 'config/application.yaml': `${IMPORT}: configtree:run/`, 'run/a': 'tree' },
    argv: ['-Da=argument'],
    values: { a: 'argument' },
  },
  {
    name: '!!omap',
    files: { 'config/application.yaml': 'steps: !!omap\n  - a: 1\n  - b: {c: 2}' },
    values: { 'steps.a': '1', 'steps.b.c': '2' },
  },
  {
    name: '!!set',
    files: { 'config/application.yaml': 'tags: !!set {a, b}' },
    values: { 'tags[0]': 'a', 'tags[1]': 'b' },
  },
  {
    name: 'a key that is dotted and nested',
    files: { 'config/application.yaml': 'a.b: 1\na:\n  b: 1\nl.x: [1, 2]\nl: {x: [1, 2]}' },
    values: { 'a.b': '1', 'l.x[0]': '1', 'l.x[1]': '2' },
  },
  {
    name: 'the same key twice',
    files: { 'config/application.yaml': 'a: 1\na: 1' },
    error: 'GS2002',
  },
];
