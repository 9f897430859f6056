/** The ways to send a client's secret. The standard percent-encodes Basic credentials, but some providers do not decode them. */
type Method = 'post' | 'basic' | 'unencodedBasic';

export interface ProviderRequest {
  headers: Record<string, string>;
  body?: string;
}

/** Providers differ in which of these they give to a client that has used another method than its registered one. */
const CLIENT_ERRORS = /"error"\s*:\s*"(?:invalid_client|unauthorized_client|invalid_request)"/;

const refusesClient = async (response: Response) =>
  !response.ok && (response.status === 401 || CLIENT_ERRORS.test(await response.clone().text()));

/**
 * Adds the client's secret to token requests. Discovery lists the methods that the provider has, but not the one that
 * this client is registered for, so they are tried in turn.
 */
export class ClientAuthentication {
  private readonly methods: Method[];

  constructor(
    private readonly clientId: string,
    private readonly secret: string,
    supportedMethods: readonly string[] = [],
  ) {
    const needsEncoding = encodeURIComponent(clientId + secret) !== clientId + secret;
    const basic: Method[] = needsEncoding ? ['basic', 'unencodedBasic'] : ['basic'];
    this.methods = supportedMethods.includes('client_secret_post') ? ['post', ...basic] : [...basic, 'post'];
  }

  /** If the provider refuses every method, it gives the first refusal. */
  async send(
    headers: ProviderRequest['headers'],
    fields: URLSearchParams,
    request: (request: ProviderRequest) => Promise<Response>,
  ): Promise<Response> {
    const refusals = [];
    for (const method of [...this.methods]) {
      const response = await request(this.withSecret(method, headers, new URLSearchParams(fields)));
      if (!(await refusesClient(response))) return response;
      refusals.push(response);
      // The next sign-in starts with another method, which also helps if a refusal uses up the code.
      this.methods.push(...this.methods.splice(this.methods.indexOf(method), 1));
    }
    return refusals[0] ?? Response.error();
  }

  private withSecret(
    method: Method,
    headers: ProviderRequest['headers'],
    fields: URLSearchParams,
  ): ProviderRequest {
    if (method === 'post') {
      fields.set('client_secret', this.secret);
      return { headers, body: fields.toString() };
    }
    // A request may name its client in only one way.
    fields.delete('client_id');
    const credentials = [this.clientId, this.secret]
      .map(method === 'basic' ? encodeURIComponent : String)
      .join(':');
    const authorization = `Basic ${Buffer.from(credentials).toString('base64')}`;
    return { headers: { ...headers, authorization }, body: fields.toString() };
  }
}
