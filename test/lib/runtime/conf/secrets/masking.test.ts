import { expect, test } from 'vitest';
import { maskPasswords } from '../../../../../src/lib/runtime/conf/secrets/embedded.js';
import { looksSecret } from '../../../../../src/lib/runtime/conf/secrets/names.js';

test('keys that look secret, and keys that do not', () => {
  const secret =
    'db.password PASSWD api-key apiKey api.key APIKEY private_key client.secret accessToken tokens.github credentials.user smtp.pass jwt.key hmac-key token-url.password secrets.token-url';
  const open =
    'max-tokens maxTokens max.tokens keyboard tokenizer secretary cache.key bypass passive PWD cors.allow-credentials oauth.token-url authorizationUri password.min-length';
  expect(secret.split(' ').filter((key) => !looksSecret(key))).toEqual([]);
  expect(open.split(' ').filter(looksSecret)).toEqual([]);
});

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
])('%j', (marked) => {
  const text = marked.replace(/[«»]/g, '');
  expect(maskPasswords(text)).toBe(marked.replace(/«[^»]*»/g, '******'));
});
