import { Injectable } from '@nestjs/common';
import { DEFAULT_COLOR } from '../../format/values/color.js';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { advisoryLock, asJson, siteKey } from '../../platform/database/sql.js';
import { AuditEvent, changedFields } from '../../platform/events/audit-event.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { conflict, invalidField } from '../../platform/http/problem.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { newToken } from '../../platform/ids.js';
import { VisibilityRequested } from '../../roadmap/items/public-visibility.js';
import { checkItemsOfSite } from '../../roadmap/items/site-items.js';
import { nextVersion } from '../../sites/audited-transaction.js';
import { lockSite } from '../../sites/sites.store.js';
import { UploadDeleted, UploadsService } from '../../uploads/uploads.service.js';
import { hidingBy, toStatus, toStoredStatus, type WhyHidden } from '../core/hiding.js';
import { portalUrl } from '../core/portal-state.service.js';
import type { MilestoneDto, PortalDto, PortalLinkDto, SavePortalDto } from './portal-settings.dto.js';
import { TeamTakenOver } from '../../teams/team-events.js';

/** The settings that are stored as they are given, with the values of a portal that has never been saved. */
const DEFAULTS = {
  enabled: false,
  slug: null,
  name: null,
  color: DEFAULT_COLOR,
  ideas: 'off',
  comments: 'off',
  attachments: false,
  access: 'public',
  requiresSignIn: false,
  followsBoardOrder: false,
  showsPlanning: false,
  emailSignIn: true,
  botSignIn: false,
  signInUrl: null,
  description: null,
  logoId: null,
  iconId: null,
  previewImageId: null,
  domain: null,
} satisfies Partial<PortalDto>;
type PlainSettings = Pick<PortalDto, keyof typeof DEFAULTS>;

const plainSettingsOf = (portal: PlainSettings) =>
  Object.fromEntries(
    Object.keys(DEFAULTS).map((name) => [name, portal[name as keyof PlainSettings]]),
  ) as PlainSettings;

const IMAGE_FIELDS = ['logoId', 'iconId', 'previewImageId'] as const;

export const imageIdsOf = (portal: Pick<PortalDto, (typeof IMAGE_FIELDS)[number]>): string[] =>
  IMAGE_FIELDS.flatMap((field) => portal[field] ?? []);

const distinct = <Entry>(entries: Entry[]) => [...new Set(entries)];

@Injectable()
export class PortalSettingsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly publicUrl: PublicUrlService,
    private readonly uploads: UploadsService,
  ) {
    events.on(UploadDeleted, async (tx, { site, id }) => {
      for (const field of IMAGE_FIELDS)
        await tx.portal.updateMany({
          where: { ...siteKey(site), [field]: id },
          data: { [field]: null, ...nextVersion(clock.now()) },
        });
    });
    // A stranger may be among those whom a private portal admits.
    events.on(TeamTakenOver, async (tx, { scope }) => {
      const where = { teamId: scope.teamId, access: 'identified' as const, enabled: true };
      const changes = { enabled: { from: true, to: false } };
      for (const { siteId } of await tx.portal.updateManyAndReturn({
        where,
        data: { enabled: false, ...nextVersion(clock.now()) },
      }))
        await events.publish(tx, new AuditEvent({ ...scope, siteId }, 'portal.updated', siteId, { changes }));
    });
    events.on(VisibilityRequested, async (tx, request) => {
      const portal = await this.get(request.site, tx);
      const whyHidden = hidingBy(portal);
      request.isPortalEnabled = portal.enabled;
      request.isVisible = (item) => !whyHidden(item);
    });
  }

  async get(site: SiteRef, db: Tx = this.db): Promise<PortalDto> {
    const row = await db.portal.findUnique({ where: { teamId_siteId: siteKey(site) } });
    return {
      ...plainSettingsOf(row ?? DEFAULTS),
      url: row?.slug ? portalUrl(this.publicUrl, { ...row, slug: row.slug }) : null,
      hiddenItemIds: row?.hiddenItemIds ?? [],
      hiddenStatuses: row?.hiddenStatuses.map(toStatus) ?? [],
      hiddenTags: row?.hiddenTags ?? [],
      milestones: (row?.milestones ?? []) as unknown as MilestoneDto[],
      links: (row?.links ?? []) as unknown as PortalLinkDto[],
      allowedEmailDomains: row?.allowedEmailDomains ?? [],
      hasIdentitySecret: (await db.identitySecret.count({ where: siteKey(site) })) > 0,
      domainVerified: !!row?.verifiedDomain,
      domainRecord: row?.domain
        ? { name: `_copper.${row.domain}`, value: `copper-verification=${row.domainChallenge}` }
        : null,
      version: row?.version ?? 0,
    };
  }

  async hiding(site: SiteRef, db: Tx = this.db): Promise<WhyHidden> {
    return hidingBy(await this.get(site, db));
  }

  save(scope: SiteScope, input: SavePortalDto, checkVersion: VersionCheck): Promise<PortalDto> {
    return this.db.teamTransaction(scope, async (tx) => {
      await lockSite(tx, scope);
      const before = await this.get(scope, tx);
      checkVersion(before.version);
      const milestones = input.milestones?.map(({ phase, name }) => ({ phase, name })) ?? before.milestones;
      const links = input.links?.map(({ label, url }) => ({ label, url })) ?? before.links;
      const changes = changedFields(before, { ...input, milestones, links });
      if (Object.keys(changes).length === 0) return before;

      const after = { ...before, ...input, milestones, links };
      if (after.enabled && !after.slug)
        throw invalidField('slug', 'slug is required while the portal is enabled');
      if (distinct(milestones.map(({ phase }) => phase)).length < milestones.length)
        throw invalidField('milestones', 'milestones must name each phase only once');
      await checkItemsOfSite(tx, scope, ...(input.hiddenItemIds ?? []));
      if (after.slug && changes.slug) await this.claimSlug(tx, after.slug);
      if (changes.domain && after.domain === new URL(this.publicUrl.of('')).hostname)
        throw invalidField('domain', "domain must not be Copper's own");
      await this.replaceImages(tx, scope, imageIdsOf(before), imageIdsOf(after));

      await this.write(tx, scope, after, 'domain' in changes);
      await this.events.publish(tx, new AuditEvent(scope, 'portal.updated', scope.siteId, { changes }));
      return this.get(scope, tx);
    });
  }

  private async claimSlug(tx: Tx, slug: string): Promise<void> {
    await advisoryLock(tx, `portal:${slug}`);
    if ((await tx.portal.count({ where: { slug } })) > 0)
      throw conflict('slug_taken', `Another portal has the slug "${slug}". Choose another.`);
  }

  private async replaceImages(tx: Tx, site: SiteRef, before: string[], after: string[]): Promise<void> {
    await this.uploads.attach(
      tx,
      site,
      null,
      after.filter((id) => !before.includes(id)),
      {},
    );
    await tx.upload.deleteMany({
      where: { ...siteKey(site), id: { in: before.filter((id) => !after.includes(id)) } },
    });
  }

  private async write(tx: Tx, site: SiteRef, portal: PortalDto, hasNewDomain: boolean): Promise<void> {
    const data = {
      ...plainSettingsOf(portal),
      ...(hasNewDomain && { verifiedDomain: null, domainChallenge: portal.domain && newToken() }),
      links: asJson(portal.links),
      allowedEmailDomains: distinct(portal.allowedEmailDomains),
      hiddenItemIds: distinct(portal.hiddenItemIds),
      hiddenStatuses: distinct(portal.hiddenStatuses).map(toStoredStatus),
      hiddenTags: distinct(portal.hiddenTags),
      milestones: asJson(portal.milestones),
      version: portal.version + 1,
      updatedAt: this.clock.now(),
    };
    await tx.portal.upsert({
      where: { teamId_siteId: siteKey(site) },
      create: { ...siteKey(site), ...data, createdAt: data.updatedAt },
      update: data,
    });
  }
}
