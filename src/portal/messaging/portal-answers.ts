import { Injectable } from '@nestjs/common';
import { BrandRequested } from '../../messaging/messaging-events.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { PortalStateService } from '../core/portal-state.service.js';
import { uploadUrl } from '../uploads/public-upload.dto.js';

/** Tells messaging what the portal decides: the name and look of messages. */
@Injectable()
export class PortalAnswers {
  constructor(portals: PortalStateService, events: EventBus) {
    events.on(BrandRequested, async (db, request) => {
      const portal = await portals.ofSite(request.site, db);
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
