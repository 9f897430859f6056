import { Output } from '../../platform/http/output.js';

export const ACTIVITY_TYPES = [
  'vote',
  'idea',
  'comment',
  'follow',
  'feedback',
  'message',
  'reply',
  'upload',
  'subscription',
  'view',
  'dismissal',
  'device',
  'topic',
  'delivery',
  'submission',
] as const;
export type ActivityType = (typeof ACTIVITY_TYPES)[number];

export class ActivityDto {
  @Output.id({
    description: 'Of the comment, the message, the upload and so on. For a vote, that of what it is for.',
  })
  id!: string;
  @Output.oneOf(ACTIVITY_TYPES, { description: "A `message` is the person's, and a `reply` is the team's." })
  type!: ActivityType;
  @Output.text({ nullable: true, description: 'What it is about, such as the title of an item.' }) title!:
    string | null;
  @Output.text({
    nullable: true,
    description: 'What was written. For a vote `up` or `down`, and for a follow `following` or `stopped`.',
  })
  text!: string | null;
  @Output.json({ nullable: true, description: 'What else is stored with it.' }) details!: object | null;
  @Output.id({ nullable: true }) itemId!: string | null;
  @Output.id({ nullable: true }) ideaId!: string | null;
  @Output.id({ nullable: true }) feedbackId!: string | null;
  @Output.instant({ nullable: true, description: '`null` where no time is stored.' }) createdAt!: Date | null;
}
