import { api, call, S, type Schemas } from '../api/client';
import { useAction } from '../api/queries';
import { useSitePath } from '../sites/queries';
import { Badge } from '../ui/badges';
import { Checkbox, SaveForm, TextArea, TextField, type Values } from '../ui/forms';
import { Panel } from '../ui/layout';
import { ErrorMessage, Notice } from '../ui/states';
import { IMAGE_TYPES, imageUrl, uploadImages } from '../uploads/Attachments';
import { useSavePortal, type PortalProps } from './portal';

const IMAGES = { logoId: 'Logo', iconId: 'Icon', previewImageId: 'Preview for shared links' };
type ImageField = keyof typeof IMAGES;

function toLinks(text: string): Schemas['PortalLinkDto'][] {
  return text
    .split('\n')
    .filter((line) => line.trim())
    .map((line) => {
      const [, label, url] = /^(.+)\s(\S+)$/.exec(line.trim()) ?? [];
      if (!label || !url)
        throw new Error(`Write the link "${line.trim()}" as its label, a space and its URL.`);
      return { label, url };
    });
}

export function Branding(props: PortalProps) {
  const { site, portal } = props;
  const path = useSitePath(site);
  const savePortal = useSavePortal(props);
  const fields = Object.keys(IMAGES) as ImageField[];
  const save = useAction(async ({ text, files }: Values) => {
    const body: Schemas['SavePortalDto'] = {
      color: text('color'),
      description: text('description').trim() || null,
      links: toLinks(text('links')),
    };
    for (const field of fields)
      body[field] =
        (await uploadImages(path, files(field)))[0] ?? (text(`remove ${field}`) ? null : undefined);
    return savePortal(body);
  });
  return (
    <>
      <Panel title="Look">
        <SaveForm action={save}>
          <TextField label="Colour" name="color" type="color" defaultValue={portal.color} />
          <div className="pair">
            {fields.map((field) => (
              <div key={field} className="stack tight images">
                <TextField label={IMAGES[field]} name={field} type="file" accept={IMAGE_TYPES} />
                {portal[field] && (
                  <>
                    <img src={imageUrl(path, portal[field])} alt={IMAGES[field]} />
                    <Checkbox label="Remove it" name={`remove ${field}`} />
                  </>
                )}
              </div>
            ))}
          </div>
          <TextField
            label="Description"
            name="description"
            maxLength={300}
            defaultValue={portal.description ?? ''}
            hint="For search engines and shared links."
          />
          <TextArea
            label="Links"
            name="links"
            rows={3}
            defaultValue={portal.links.map(({ label, url }) => `${label} ${url}`).join('\n')}
            hint="At the foot of every page. One on each line, such as: Privacy https://example.com/privacy"
          />
        </SaveForm>
      </Panel>
      <Domain {...props} />
    </>
  );
}

function Domain(props: PortalProps) {
  const { site, portal } = props;
  const params = { path: useSitePath(site) };
  const savePortal = useSavePortal(props);
  const save = useAction(({ text }: Values) => savePortal({ domain: text('domain').trim() || null }));
  const check = useAction(() => call(api.POST(`${S}/portal/domain-check`, { params })));
  const record = portal.domainRecord;
  return (
    <Panel title="Your own domain" actions={portal.domainVerified && <Badge tone="good">Verified</Badge>}>
      <SaveForm action={save} submit="Save the domain">
        <TextField
          label="Domain"
          name="domain"
          placeholder="roadmap.example.com"
          defaultValue={portal.domain ?? ''}
        />
      </SaveForm>
      {record && !portal.domainVerified && (
        <>
          <p>
            Add these two DNS records, and then check them. From then on, links lead to your domain, so the
            server&apos;s operator must serve it over HTTPS.
          </p>
          <pre
            tabIndex={0}
          >{`${portal.domain}  CNAME  ${location.hostname}\n${record.name}  TXT  ${record.value}`}</pre>
          <div className="row">
            <button onClick={() => check.mutate()} aria-busy={check.isPending}>
              Check the domain
            </button>
          </div>
          {check.data?.problem && <Notice tone="warn">{check.data.problem}</Notice>}
          <ErrorMessage error={check.error} />
        </>
      )}
    </Panel>
  );
}
