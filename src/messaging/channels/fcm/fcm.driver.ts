import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { MINUTE, SECOND } from '../../../platform/clock.js';
import { Settings } from '../../../platform/config/settings.js';
import { invalidField } from '../../../platform/http/problem.js';
import { type ChannelConfig, type ChannelDriver, type Recipient, requiredField } from '../channel-driver.js';
import type { ChannelDetails, SaveChannelDto } from '../channel.dto.js';
import { appDataOf, fitPush, previewOfPush, pushTagOf, type PushLayout } from '../layout.js';
import type { OutgoingMessage } from '../outgoing-message.js';
import {
  asList,
  asObject,
  asText,
  formPost,
  jsonPost,
  ProviderClient,
  type ProviderReply,
} from '../provider-client.js';
import { type FailureKind, kindOfStatus, refusal } from '../send-failure.js';
import { readSigningKey, signToken } from '../signing-key.js';
import { appleHeadersOf, APS_OPTIONS } from '../apns/apple-push.js';

/** Apple takes 4,096 bytes, including what FCM adds to a push for an iPhone. */
const MAX_PAYLOAD = 3_700;
const SCOPE = 'https://www.googleapis.com/auth/firebase.messaging';

interface Credentials {
  clientEmail: string;
  privateKey: string;
}

type Project = ChannelConfig<Credentials>;

@Injectable()
export class FcmDriver implements ChannelDriver<Credentials> {
  readonly limits = { inFlight: 64 };
  readonly fields = ['serviceAccount'] as const;
  readonly replacesRepeats = true;
  /** By private key. Each is valid for an hour. */
  private readonly accessTokens = new LRUCache<string, Promise<string>>({ max: 1_000, ttl: 50 * MINUTE });

  constructor(
    private readonly client: ProviderClient,
    private readonly settings: Settings,
  ) {}

  /** The file's `token_uri` is ignored, because only the operator says where credentials are sent. */
  configure({ serviceAccount }: SaveChannelDto, stored?: Project): Project {
    if (!serviceAccount && stored) return stored;
    const { project_id, client_email, private_key } = requiredField('serviceAccount', serviceAccount);
    const projectId = asText(project_id) ?? '';
    const clientEmail = asText(client_email);
    const privateKey = readSigningKey(private_key, 'RS256');
    if (!/^[a-z][\w.:-]{0,99}$/.test(projectId) || !clientEmail || !privateKey)
      throw invalidField(
        'serviceAccount',
        "serviceAccount must be a service account's key file, with project_id, client_email and private_key",
      );
    return { credentials: { clientEmail, privateKey }, details: { account: projectId, projectId } };
  }

  async verify({ credentials }: Project): Promise<ChannelDetails> {
    await this.requestToken(credentials);
    return {};
  }

  async send(
    project: Project,
    to: Recipient,
    message: OutgoingMessage,
    signal?: AbortSignal,
  ): Promise<string | undefined> {
    const { ttlSeconds, urgency, collapseKey } = message.options;
    const android = {
      ttl: `${ttlSeconds}s`,
      priority: urgency === 'low' ? 'NORMAL' : 'HIGH',
      // The key replaces a push that is still waiting for the device, and the tag one that it already shows.
      collapse_key: collapseKey ?? undefined,
      notification: { tag: pushTagOf(message) },
    };
    const layout = layOut(message);
    const apns = {
      headers: appleHeadersOf(message),
      payload: { aps: APS_OPTIONS },
      fcm_options: layout.image && { image: layout.image },
    };
    const body = { message: { token: to.address, android, apns, ...payloadOf(message, layout) } };
    const url = `${this.settings.env.COPPER_FCM_API_URL}/v1/projects/${project.details.projectId}/messages:send`;
    const post = async () =>
      this.client.call(
        url,
        jsonPost(body, { authorization: `Bearer ${await this.accessToken(project)}` }, signal),
        { isDelivery: true },
      );
    let reply = await post();
    // An access token can be revoked before it expires, which says nothing about the key.
    if (reply.status === 401 && !errorCodeOf(reply)) {
      this.accessTokens.delete(project.credentials.privateKey);
      reply = await post();
    }
    if (reply.isOk) return asText(reply.json.name);
    const code = errorCodeOf(reply);
    const detail = [code, asText(asObject(reply.json.error).message)].filter(Boolean).join(', ');
    throw refusal(classify(reply.status, code), 'FCM', reply, detail, reply.status === 429 ? MINUTE : null);
  }

  preview(message: OutgoingMessage): string {
    return previewOfPush(layOut(message));
  }

  private accessToken({ credentials }: Project): Promise<string> {
    const key = credentials.privateKey;
    const known = this.accessTokens.get(key);
    if (known) return known;
    const token = this.requestToken(credentials);
    this.accessTokens.set(key, token);
    token.catch(() => this.accessTokens.delete(key));
    return token;
  }

  private async requestToken({ clientEmail, privateKey }: Credentials): Promise<string> {
    const url = this.settings.env.COPPER_GOOGLE_TOKEN_URL;
    const iat = Math.floor(Date.now() / SECOND);
    const assertion = signToken(
      { iss: clientEmail, scope: SCOPE, aud: url, iat, exp: iat + 3_600 },
      privateKey,
      'RS256',
    );
    const reply = await this.client.call(
      url,
      formPost({ grant_type: 'urn:ietf:params:oauth:grant-type:jwt-bearer', assertion }),
    );
    const { access_token, error, error_description } = reply.json;
    if (reply.isOk && typeof access_token === 'string') return access_token;
    const isRefused = typeof error === 'string' && reply.status < 429;
    throw refusal(isRefused ? 'unauthorized' : 'busy', 'Google', reply, error_description ?? error);
  }
}

const payloadOf = (message: OutgoingMessage, layout: PushLayout) => ({
  notification: { title: layout.title, body: layout.body, image: layout.image },
  // FCM takes only texts here.
  data: { ...message.data, copper: JSON.stringify(appDataOf(message, { ...layout, image: undefined })) },
});

const layOut = (message: OutgoingMessage) =>
  fitPush(message, MAX_PAYLOAD, (layout) => payloadOf(message, layout)).layout;

const errorCodeOf = ({ json }: ProviderReply) =>
  asList(asObject(json.error).details)
    .map((detail) => asText(asObject(detail).errorCode))
    .find(Boolean);

function classify(status: number, code: string | undefined): FailureKind {
  if (code === 'UNREGISTERED') return 'gone';
  // These concern one token, or only the project's Apple devices.
  if (code === 'SENDER_ID_MISMATCH' || code === 'THIRD_PARTY_AUTH_ERROR') return 'rejected';
  // Without a code, a 404 is about the project.
  return status === 403 || status === 404 ? 'unauthorized' : kindOfStatus(status);
}
