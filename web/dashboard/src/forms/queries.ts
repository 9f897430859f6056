import { useQuery } from '@tanstack/react-query';
import { api, call, editParams, S, type Schemas, type Site } from '../api/client';
import { useAction, usePaged } from '../api/queries';
import { useSitePath } from '../sites/queries';
import type { Values } from '../ui/forms';
import type { SitePath } from '../uploads/Attachments';

export type SiteForm = Schemas['FormDto'];
export type Submission = Schemas['SubmissionDto'];

export interface FormViewProps {
  site: Site;
  form: SiteForm;
}

export function useSubmission({ team, site }: SitePath, id: string) {
  const path = { team, site, id };
  return useQuery({
    queryKey: [path, 'submission'],
    queryFn: () => call(api.GET(`${S}/submissions/{id}`, { params: { path } })),
  });
}

export function useFormAddresses(site: Site) {
  const path = useSitePath(site);
  return usePaged([path, 'form addresses'], (cursor) =>
    call(api.GET(`${S}/form-addresses`, { params: { path, query: { cursor } } })),
  );
}

export function useSaveForm(
  { site, form }: FormViewProps,
  read: (values: Values) => Schemas['UpdateFormDto'],
) {
  const params = editParams(useSitePath(site), form);
  return useAction((values: Values) => call(api.PATCH(`${S}/forms/{id}`, { params, body: read(values) })));
}
