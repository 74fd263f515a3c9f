// Which client reads which scheme. Each of ours loads only when a source needs it.
import { propertiesOf } from '../binding/properties.js';
import type { CentreClient } from './centre.js';
import type { RemoteRequest } from './layer.js';
import { ETCD_SCHEMES, HTTP_SCHEMES, ownCentre } from './schemes.js';
import type { SourceSettings } from './settings.js';

export async function openClient(
  settings: SourceSettings,
  request: RemoteRequest,
): Promise<CentreClient> {
  const { address, username, password, token } = settings;
  const { scheme, url } = address;
  const centre = ownCentre(scheme, request.centres);
  if (centre) return centre({ url, username, password, token, boot: propertiesOf(request.boot) });
  if (HTTP_SCHEMES.includes(scheme)) {
    return new (await import('./http-client.js')).HttpClient(settings, request);
  }
  if (ETCD_SCHEMES.includes(scheme)) {
    return new (await import('./etcd-client.js')).EtcdClient(settings, request.cwd);
  }
  throw new Error(
    `the scheme '${scheme}' is not built in; add --app to use the app's own client for it`,
  );
}
