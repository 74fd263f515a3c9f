import { expect, test } from 'vitest';
import { maskPasswords } from '../../../../../src/lib/runtime/conf/secrets/embedded.js';
import {
  isSettingAboutSecret,
  looksSecret,
} from '../../../../../src/lib/runtime/conf/secrets/names.js';

test('keys that look secret, and keys that do not', () => {
  const secret =
    'db.password PASSWD api-key apiKey api.key APIKEY private_key client.secret accessToken tokens.github credentials.user smtp.pass jwt.key hmac-key token-url.password secrets.token-url service-role-key vault-enc-key crypto-key encryption-secondary-key rememberMe.key openai.keys[0] session_key_base64 hash.salt consumerkey session-key-previous jwt.keys[0].key clients[0].key redis.requirepass userpwd rootpw passcode wifi.psk nats.creds';
  const open =
    'max-tokens maxTokens max.tokens keyboard tokenizer secretary cache.key bypass passive PWD cors.allow-credentials oauth.token-url authorizationUri password.min-length routing-key public-key key-prefix labels[0].key monkey chaos.monkey publickey ui.hotkeys session.key-prefix';
  expect(secret.split(' ').filter((key) => !looksSecret(key))).toEqual([]);
  expect(open.split(' ').filter(looksSecret)).toEqual([]);
});

test.each([
  ['jwt.token-validity-in-seconds', '86400', true],
  ['token-validity-in-seconds-for-remember-me', '2592000', true],
  ['accessTokenTimeToLive', 'PT5M', true],
  ['ssl.credentials.enabled', 'true', true],
  ['use-credentials', 'false', true],
  ['github.authorization-grant-type', 'authorization_code', true],
  ['token-type', 'Bearer', true],
  ['token-prefix', 'Bearer', true],
  ['token-expires-in', '1h', true],
  ['token-validity', 'hunter2', false],
  ['credentials.enabled', 'hunter2', false],
  ['credentials.type', 'hunter2', false],
  ['timeout.password', '1234', false],
  ['credentials.pin', '1234', false],
  ['secrets.timeout-service', '1234', false],
  ['password', 'true', false],
])('%s: %s is only a setting about a secret: %s', (key, text, expected) => {
  expect(isSettingAboutSecret(key, text)).toBe(expected);
});

// Put together here, so that no scanner takes this file for a leak.
const RANDOM = 'a1B2c3D4'.repeat(4);

// The secret stands between « and ».
test.each([
  'pg://app:«p@ss/w»@db/x',
  'pg://me@corp:«p»@db',
  'pg://app:«1234#abc»@db',
  'pg://app:«1234/abc»@db',
  'pg://app:«two words»@db',
  'pg://app:«1234,abc»@db/x',
  'amqp://app:«12;abc»@host',
  'scott/«tiger»@//host:1521/x',
  'Bearer «abc»',
  'bearer «abc»',
  'Basic «dXNlcjpwYXNz»',
  'Basic Authentication',
  'https://host/api?q=a&key=«abc»',
  'redis://host:6379/0 contact ops@corp.example',
  'jdbc:sqlserver://db:1433;user=me@corp',
  'mongodb://a:1,b:2/x?appName=me@corp',
  'npm:lodash@4.17.21/fp',
  'sip:me@corp.example:5060',
  'SharedAccessKeyName=Root;passwordCharacterEncoding=utf8',
  'pg://app:«p»@db:5432/x?owner=me@corp',
  'redis://:«p»@a,redis://:«q»@b',
  'https://«t0ken»@host/x',
  'https://«t0ken»:x-oauth-basic@host/x',
  'https://x-access-token:«p»@host/x',
  'https://host/blob?sv=1&sig=«abc%3D»',
  'jdbc:pg://db/x?user=a&password=«p»&ssl=1',
  'jdbc:oracle:thin:scott/«tiger»@host:1521/x',
  'app:«p@ss»@tcp(db:3306)/x',
  'app:«p»@db:3306',
  'Password=«two words»;Server=db',
  'Server=db;Pwd="«a;b»";Uid=me',
  'DSN=x;PWD={«a;b»}',
  'AccountName=a;AccountKey=«abc/def==»;Suffix=b',
  'user=a,password=«p,q»,ssl=true',
  'host=db password=«p» dbname=x',
  'user = a\npassword = «p q»\nhost = db',
  'user: a\npassword: «p»\n',
  'user:a password:«p»',
  '{"user":"a","password":"«p\\"q»"}',
  'Authorization: «Bearer abc»',
  '-Xmx1g -Ddb.password=«p» -Da=b',
  'dump --password «p» --host db',
  'Module required username="a" password="«p»";',
  '-----BEGIN RSA PRIVATE KEY-----\n«abc\ndef»\n-----END RSA PRIVATE KEY-----',
  'https://host:8080/@me',
  'https://host:8080/users/me@corp',
  'http://[::1]:80/@me',
  'pg://app@db:5432/x?owner=me@corp',
  'ssh://git@host/repo',
  'git@host:org/repo.git',
  'mailto:me@corp.example',
  'nginx:1.25@sha256:abc',
  'jdbc:oracle:thin:@host:1521/x',
  'arn:aws:secretsmanager:eu-west-1:1:secret:name',
  'max_tokens=500&keyboard=us',
  'reset your password here',
  `«eyJ${RANDOM}.eyJ${RANDOM}.${RANDOM}»`,
  `use «ghp_${RANDOM}» or «glpat-${RANDOM}»`,
  `«sk-proj-${RANDOM}»`,
  `«xoxb-1-${RANDOM}»`,
  `«AKIA${'A1'.repeat(8)}»`,
  `https://hooks.slack.com/services/«T0/B0/${RANDOM}»`,
  `https://discord.com/api/webhooks/«1/${RANDOM}»?wait=true`,
  `https://corp.webhook.office.com/webhookb2/«a@b/IncomingWebhook/${RANDOM}»`,
  `https://api.telegram.org/bot«12:${RANDOM}»/sendMessage`,
  `https://chat.corp.example/hooks/«${RANDOM}»`,
  `https://maker.ifttt.com/trigger/x/with/key/«${RANDOM}»`,
  `https://x.azurewebsites.net/api/run?code=«${RANDOM}==»&a=1`,
  `«123456789:AA${RANDOM}»`,
  `«gsk_${RANDOM}»`,
  'https://shop.example/webhooks/payment-notifications',
  'sk-learn-model-server-internal',
  `https://cdn.example/assets/${RANDOM}`,
])('%j', (marked) => {
  const text = marked.replace(/[«»]/g, '');
  expect(maskPasswords(text)).toBe(marked.replace(/«[^»]*»/g, '******'));
});
