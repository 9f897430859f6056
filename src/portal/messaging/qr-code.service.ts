import { Injectable, StreamableFile } from '@nestjs/common';
import { KIB } from '../../format/limits.js';
import { ChannelRegistry } from '../../messaging/channels/channel-registry.js';
import { findChannel } from '../../messaging/channels/channels.service.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Database } from '../../platform/database/database.js';
import { Input } from '../../platform/http/input.js';
import { conflict, invalidField } from '../../platform/http/problem.js';
import { UploadsService } from '../../uploads/uploads.service.js';
import { type PortalState, PortalStateService } from '../core/portal-state.service.js';
import { qrCodePng, qrCodeSvg } from '../../platform/html/qr-code.js';

const MAX_LOGO_BYTES = 512 * KIB;

export class QrCodeQuery {
  @Input.oneOf(['page', 'telegram', 'max', 'sms'], {
    query: 'one',
    description: "What it opens. The portal's subscribe page by default.",
  })
  target: string = 'page';
  @Input.oneOf(['svg', 'png'], { query: 'one' }) format: string = 'svg';
  @Input.color({ query: 'one', description: 'Black by default. A light colour does not scan.' })
  color?: string;
  @Input.boolean({ query: 'one', description: "Puts the portal's logo in the middle of an SVG." })
  logo?: boolean;
}

/** QR codes for print, which are the same for everyone. */
@Injectable()
export class QrCodeService {
  constructor(
    private readonly db: Database,
    private readonly portals: PortalStateService,
    private readonly registry: ChannelRegistry,
    private readonly uploads: UploadsService,
  ) {}

  async create(scope: SiteScope, { target, format, color, logo }: QrCodeQuery): Promise<StreamableFile> {
    const portal = await this.portals.ofSite(scope);
    const channel = target === 'page' ? null : await findChannel(this.db, scope, target);
    const url =
      target === 'page'
        ? portal && `${portal.url}/subscribe`
        : channel && this.registry.subscribeLink(channel);
    if (!url)
      throw conflict(
        'no_link',
        target === 'page' ? "Turn the site's portal on first." : 'Set this channel up first.',
      );
    if (logo && format !== 'svg') throw invalidField('logo', 'logo needs the format svg');
    const content =
      format === 'png'
        ? await qrCodePng(url, { color })
        : Buffer.from(await qrCodeSvg(url, { color, logo: logo ? await this.logoOf(portal) : undefined }));
    return new StreamableFile(content, {
      type: format === 'png' ? 'image/png' : 'image/svg+xml',
      disposition: `attachment; filename="subscribe.${format}"`,
    });
  }

  private async logoOf(portal: PortalState | null): Promise<string> {
    const upload = portal?.logoId && (await this.uploads.get(portal, portal.logoId));
    if (!upload || upload.size > MAX_LOGO_BYTES)
      throw invalidField('logo', `logo needs a portal with a logo of at most ${MAX_LOGO_BYTES / KIB} KiB`);
    const { mediaType, content } = await this.uploads.read(upload, upload.id);
    return `data:${mediaType};base64,${content.toString('base64')}`;
  }
}
