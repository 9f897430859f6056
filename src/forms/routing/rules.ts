import { toStorableText } from '../../format/text/characters.js';
import { type Field, textsOf } from '../fields.js';
import type { ConditionDto, RecipientDto, RuleDto } from '../form.dto.js';

export interface Routing {
  recipients: RecipientDto[];
  rules: RuleDto[];
}

export interface Route {
  action: RuleDto['action'];
  recipients: RecipientDto[];
  replacesDefaults: boolean;
}

const fold = (text: string) => toStorableText(text).normalize('NFKC').toLowerCase().trim();

/** Every rule that applies counts, whatever their order. Blocking outranks spam, and spam outranks delivery. */
export function routeOf({ recipients, rules }: Routing, fields: Field[]): Route {
  const folded =
    rules.length > 0
      ? fields.map(([name, value]) => ({ name: fold(name), texts: textsOf(value).map(fold) }))
      : [];
  function holds({ field, operator, value }: ConditionDto): boolean {
    const name = fold(field);
    const wanted = fold(value);
    const texts = folded.flatMap((each) => (name === '*' || each.name === name ? each.texts : []));
    // A field that was not sent is empty, as an unticked checkbox is.
    if (operator === 'equals') return texts.length === 0 ? wanted === '' : texts.includes(wanted);
    return texts.some((text) => text.includes(wanted));
  }

  const applying = rules.filter(({ when }) => !when || holds(when));
  const action =
    (['block', 'spam'] as const).find((each) => applying.some((rule) => rule.action === each)) ?? 'deliver';
  const replacesDefaults = applying.some((rule) => rule.replacesDefaults);
  const counted = applying.filter((rule) => !replacesDefaults || rule.when || rule.replacesDefaults);
  return {
    action,
    recipients: [
      ...(replacesDefaults ? [] : recipients),
      ...counted.flatMap((rule) => rule.recipients ?? []),
    ],
    replacesDefaults,
  };
}
