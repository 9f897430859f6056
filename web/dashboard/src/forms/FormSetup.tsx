import { useLocation } from 'wouter';
import { api, call, S } from '../api/client';
import { useSitePath } from '../sites/queries';
import { CopyButton } from '../ui/CopyButton';
import { Confirm } from '../ui/dialogs';
import { Checkbox, SaveForm, TextArea, TextField } from '../ui/forms';
import { Panel } from '../ui/layout';
import { type FormViewProps, useSaveForm } from './queries';

const linesIn = (text: string) =>
  text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);

export function FormSetup(props: FormViewProps) {
  const { site, form } = props;
  const path = { ...useSitePath(site), id: form.id };
  const [, navigate] = useLocation();
  const save = useSaveForm(props, ({ text }) => ({
    name: text('name'),
    enabled: !!text('enabled'),
    allowedOrigins: text('allowedOrigins')
      .split(/[\s,]+/)
      .filter(Boolean),
    redirectUrl: text('redirectUrl') || null,
    successMessage: text('successMessage').trim() || null,
    encoding: text('encoding').trim() || null,
    acceptsFiles: !!text('acceptsFiles'),
    opensThread: !!text('opensThread'),
    retentionDays: Number(text('retentionDays')) || null,
    minSeconds: Number(text('minSeconds')),
    spamWords: linesIn(text('spamWords')),
    flagsThrowawayAddresses: !!text('flagsThrowawayAddresses'),
    requiresChallenge: !!text('requiresChallenge'),
  }));
  const remove = () =>
    call(api.DELETE(`${S}/forms/{id}`, { params: { path } })).then(() =>
      navigate(`/forms?site=${site.slug}`),
    );

  return (
    <>
      <Panel title="HTML for your page" actions={<CopyButton value={form.snippet} />}>
        <p className="muted">
          Add, remove and rename fields as you like. Keep the hidden one, which catches bots.
        </p>
        <pre className="submitted" tabIndex={0}>
          {form.snippet}
        </pre>
      </Panel>
      <SaveForm action={save}>
        <div className="halves">
          <Panel title="Receiving">
            <TextField label="Name" name="name" defaultValue={form.name} required />
            <Checkbox label="Accept submissions" name="enabled" defaultChecked={form.enabled} />
            <TextArea
              label="Allowed origins"
              name="allowedOrigins"
              rows={3}
              defaultValue={form.allowedOrigins.join('\n')}
              hint="One on each line, such as example.com, *.example.com or localhost. With none, any page may post."
            />
            <TextField
              label="Redirect URL"
              name="redirectUrl"
              type="url"
              defaultValue={form.redirectUrl ?? ''}
              placeholder="Copper's thank-you page"
            />
            <TextField
              label="Text of the thank-you page"
              name="successMessage"
              defaultValue={form.successMessage ?? ''}
              placeholder="We have received your message."
            />
            <Checkbox label="Accept files" name="acceptsFiles" defaultChecked={form.acceptsFiles} />
            <Checkbox
              label="Open a thread in the inbox for each submission"
              name="opensThread"
              defaultChecked={form.opensThread}
            />
            <div className="pair">
              <TextField
                label="Days to keep submissions"
                name="retentionDays"
                type="number"
                min={1}
                defaultValue={form.retentionDays ?? ''}
                placeholder="Until deleted"
              />
              <TextField
                label="Encoding of your page"
                name="encoding"
                defaultValue={form.encoding ?? ''}
                placeholder="UTF-8"
              />
            </div>
          </Panel>
          <Panel title="Spam">
            <TextField
              label="Minimum seconds before submitting"
              name="minSeconds"
              type="number"
              min={0}
              defaultValue={form.minSeconds}
              hint="A faster submission is delivered with a warning. Measured by the script in the HTML. 0 turns it off."
            />
            <TextArea
              label="Spam words"
              name="spamWords"
              rows={5}
              defaultValue={form.spamWords.join('\n')}
              hint="One word or phrase on each line."
            />
            <Checkbox
              label="Flag throwaway email addresses"
              name="flagsThrowawayAddresses"
              defaultChecked={form.flagsThrowawayAddresses}
            />
            <Checkbox
              label="Ask the browser for a proof of work"
              name="requiresChallenge"
              defaultChecked={form.requiresChallenge}
            />
            <p className="muted">
              The visitor sees nothing of it. It needs the script, on a page that is served over HTTPS.
            </p>
          </Panel>
        </div>
      </SaveForm>
      <Panel
        title="Delete the form"
        isDanger
        actions={
          <Confirm label="Delete" question="Delete this form?" typed={form.name.trim()} action={remove}>
            <p>Its submissions and their files are deleted too.</p>
          </Confirm>
        }
      >
        <p className="muted">To stop submissions and keep the old ones, untick Accept submissions instead.</p>
      </Panel>
    </>
  );
}
