import { api, call, S } from '../api/client';
import { type Choice, Picker } from '../ui/Picker';
import type { SitePath } from '../uploads/Attachments';
import { personName } from './names';

export function PersonPicker({ path: { team, site }, except }: { path: SitePath; except?: string }) {
  async function search(q: string): Promise<Choice[]> {
    const { data } = await call(
      api.GET(`${S}/people`, { params: { path: { team, site }, query: { q, anonymous: false, limit: 8 } } }),
    );
    return data
      .filter(({ id }) => id !== except)
      .map((person) => ({
        id: person.id,
        label: personName(person),
        note: (person.name && person.email) ?? undefined,
      }));
  }
  return <Picker label="Search people" queryKey={[site, 'person choices', except]} search={search} />;
}
