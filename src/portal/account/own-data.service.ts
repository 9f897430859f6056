import { Injectable, type StreamableFile } from '@nestjs/common';
import type { ActivityDto } from '../../people/activity/activity.dto.js';
import { ActivityService } from '../../people/activity/activity.service.js';
import { lockPeople } from '../../people/people.store.js';
import { PersonRemovalService } from '../../people/person-removal.service.js';
import { findPerson, idOrNobody, updatePerson } from '../../people/person.js';
import { Database } from '../../platform/database/database.js';
import { mapPage, type Page, type PageQuery } from '../../platform/http/pagination.js';
import { Problem } from '../../platform/http/problem.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { checkNotBlocked, isAdmitted, signInRequired } from '../core/admission.js';
import { PublicTransaction } from '../core/public-transaction.js';
import { VisibleItemsService } from '../core/visible-items.service.js';
import type { Visit } from '../core/visit.js';
import { type OwnActivityDto, type ProfileDto, toProfileDto, type UpdateProfileDto } from './account.dto.js';
import { lockSite } from '../../sites/sites.store.js';
/** Lets people see, change, export and erase what a site holds about them. */
@Injectable()
export class OwnDataService {
  constructor(
    private readonly db: Database,
    private readonly limits: RateLimitService,
    private readonly asVisitor: PublicTransaction,
    private readonly visibleItems: VisibleItemsService,
    private readonly activity: ActivityService,
    private readonly removal: PersonRemovalService,
  ) {}

  async update(visit: Visit, { name, language, receives_mail }: UpdateProfileDto): Promise<ProfileDto> {
    if (!visit.isSignedIn) throw signInRequired('Sign in to change your profile.');
    // A name is shown to others, but a blocked person can still stop their mail.
    if (name !== undefined && (name || null) !== visit.person?.name) checkNotBlocked(visit);
    const fields = {
      name: name === undefined ? undefined : name || null,
      language,
      receivesMail: receives_mail,
    };
    const person = await this.asVisitor.run(visit, ({ tx, now, person }) =>
      updatePerson(tx, person, fields, now),
    );
    return toProfileDto({ person, isSignedIn: true });
  }

  async listActivity(visit: Visit, query: PageQuery): Promise<Page<OwnActivityDto>> {
    return mapPage(
      await this.activity.list(idOrNobody(visit.person), query, 'self'),
      await this.presenter(visit),
    );
  }

  async export(visit: Visit): Promise<StreamableFile> {
    const { person } = visit;
    if (!person) throw new Problem(404, 'not_found', 'Nothing is stored about you.');
    await this.limits.consume('ownExportsByPerson', person.id);
    return this.activity.export(person, toProfileDto(visit), 'self', await this.presenter(visit));
  }

  /** A blocked person must ask the team, because erasing would also lift the block. */
  async erase(visit: Visit): Promise<void> {
    checkNotBlocked(visit);
    await this.db.teamTransaction(visit.portal, async (tx) => {
      await lockSite(tx, visit.portal);
      await lockPeople(tx, visit.portal);
      const person = await findPerson(tx, { teamId: visit.portal.teamId, id: idOrNobody(visit.person) });
      if (person) await this.removal.erase(tx, person);
    });
  }

  /** Leaves out the titles of what the team may have hidden or withdrawn since. */
  private async presenter(visit: Visit): Promise<(activity: ActivityDto) => OwnActivityDto> {
    const items = isAdmitted(visit) ? await this.visibleItems.of(visit.portal) : null;
    return ({ itemId, ideaId, feedbackId, createdAt, title, ...activity }) => {
      const isOwnText = feedbackId !== null || activity.type === 'idea' || activity.type === 'upload';
      const isShown =
        isOwnText ||
        (itemId ? !!items?.has(itemId) : ideaId !== null && items !== null && visit.portal.ideas !== 'off');
      return {
        ...activity,
        title: isShown ? title : null,
        item_id: isShown ? itemId : null,
        idea_id: ideaId,
        feedback_id: feedbackId,
        created_at: createdAt,
      };
    };
  }
}
