import { Injectable } from '@nestjs/common';
import { BrandRequested } from '../../messaging/messaging-events.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { PortalStateService } from '../core/portal-state.service.js';
import { uploadUrl } from '../uploads/public-upload.dto.js';

/** Gives messages the portal's name and look, so that a site sets them once. */
@Injectable()
export class PortalBrand {
  constructor(portals: PortalStateService, events: EventBus) {
    events.on(BrandRequested, async (_, request) => {
      const portal = await portals.ofSite(request.site);
      if (!portal) return;
      // The images of a private portal load only for those who have signed in.
      const imageId = portal.access === 'public' ? (portal.logoId ?? portal.iconId) : null;
      request.brand = {
        name: portal.name,
        color: portal.color,
        homeUrl: portal.url,
        iconUrl: imageId ? uploadUrl(portal, imageId) : undefined,
      };
    });
  }
}
