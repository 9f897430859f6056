import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useLocation } from 'wouter';
import { api, ApiError, call, editParams, S, type Schemas, type Site } from '../api/client';
import { useAction } from '../api/queries';
import { fromLocalInput, toLocalInput } from '../portal/portal';
import { useUrlState } from '../shell/url-state';
import { useSitePath } from '../sites/queries';
import { Dialog } from '../ui/dialogs';
import { number, pluralize } from '../ui/format';
import { Checkbox, Form, TextField, type Values, valuesOf } from '../ui/forms';
import { Panel } from '../ui/layout';
import { Notice } from '../ui/states';
import { ContentFields, readContent, withCleared } from './ContentFields';
import { MessagePreview } from './MessagePreview';
import { CHANNEL_NAMES, messagePath, useChannels } from './messaging';
import { readRecipients, RecipientFields, type Recipients } from './RecipientFields';

type Message = Schemas['MessageDetailDto'];
type Body = Schemas['CreateMessageDto'];

export function Composer({ site }: { site: Site }) {
  const [, navigate] = useLocation();
  const [{ person }] = useUrlState('person');
  return (
    <Panel title="New message">
      <MessageForm
        site={site}
        recipients={person ? { to: { personIds: [person] } } : undefined}
        onSaved={({ id }) => navigate(messagePath(site, id))}
      />
    </Panel>
  );
}

/** Nothing is sent until its reach and its preview have been seen. With `stored`, it edits a scheduled message. */
export function MessageForm({
  site,
  stored,
  recipients: initial,
  onSaved,
}: {
  site: Site;
  stored?: Message;
  recipients?: Recipients;
  onSaved: (message: Message) => void;
}) {
  const path = useSitePath(site);
  const [recipients, setRecipients] = useState<Recipients | null>(initial ?? { to: { all: true } });
  const review = useMutation({
    async mutationFn(values: Values) {
      const sendAt = fromLocalInput(values.text('sendAt'), stored?.sendAt);
      if (sendAt !== stored?.sendAt) checkAhead(sendAt);
      const content = readContent(values, '', stored?.content);
      const chosen = readRecipients(values, '', initial);
      const reach = await call(api.POST(`${S}/messages/reach`, { params: { path }, body: chosen }));
      const preview = await call(
        api.POST(`${S}/messages/preview`, {
          params: { path },
          body: { ...content, personId: chosen.to.personIds?.[0] },
        }),
      );

      const body: Body = {
        ...content,
        ...chosen,
        sendAt,
        ignoreQuietHours: !!values.text('ignoreQuietHours'),
      };
      return { body, isLater: isAhead(sendAt), reach, preview, key: String(Math.random()) };
    },
  });
  const send = useAction(() => {
    const { body, key, isLater } = review.data as NonNullable<typeof review.data>;
    // The time may have passed while the question was open.
    if (isLater) checkAhead(body.sendAt);
    return stored
      ? call(api.PATCH(`${S}/messages/{id}`, { params: editParams(path, stored), body: withCleared(body) }))
      : call(api.POST(`${S}/messages`, { params: { path, header: { 'Idempotency-Key': key } }, body }));
  }, onSaved);

  function noteRecipients(form: HTMLFormElement): void {
    try {
      setRecipients(readRecipients(valuesOf(form), '', initial));
    } catch {
      setRecipients(null);
    }
  }

  return (
    <>
      {/* The fields that a choice brings in are there only after React has rendered it. */}
      <Form
        action={review}
        submit="Review"
        onChange={({ currentTarget }) => setTimeout(noteRecipients, 0, currentTarget)}
      >
        <div className="halves">
          <div className="stack">
            <ContentFields site={site} stored={stored?.content} />
          </div>
          <div className="stack">
            <RecipientFields site={site} stored={initial} />
            <TextField
              label="Send at"
              name="sendAt"
              type="datetime-local"
              defaultValue={toLocalInput(stored?.sendAt)}
              hint="In your own time zone. Empty sends it now."
            />
            <Checkbox
              label="Send during quiet hours too"
              name="ignoreQuietHours"
              defaultChecked={stored?.ignoreQuietHours}
            />
            <LiveReach site={site} recipients={recipients} />
          </div>
        </div>
      </Form>
      {review.data && (
        <Dialog
          title={review.data.isLater ? 'Schedule this message?' : 'Send this message?'}
          onClose={() => (review.reset(), send.reset())}
        >
          <Form
            action={{ ...send, mutate: () => send.mutate() }}
            submit={review.data.isLater ? 'Schedule' : 'Send now'}
          >
            <ReachNotice reach={review.data.reach} />
            <MessagePreview preview={review.data.preview} first={review.data.reach.channels[0]?.channel} />
          </Form>
        </Dialog>
      )}
    </>
  );
}

const isAhead = (time?: string | null) => !!time && new Date(time) > new Date();

function checkAhead(time?: string | null): void {
  const message = 'Send at is in the past. Choose a later time, or leave it empty to send now.';
  if (time && !isAhead(time))
    throw new ApiError(400, { detail: message, errors: [{ path: 'sendAt', message }] });
}

function LiveReach({ site, recipients }: { site: Site; recipients: Recipients | null }) {
  const path = useSitePath(site);
  const hasChannel = useChannels(site).data?.some(({ enabled }) => enabled);
  // A list of ids is counted only on review, because a half-typed id is nobody's.
  const isCountable =
    !!hasChannel && !!recipients && !recipients.to.externalIds && recipients.to.tags?.length !== 0;
  const { data } = useQuery({
    queryKey: [path, 'reach', recipients],
    queryFn: () =>
      call(api.POST(`${S}/messages/reach`, { params: { path }, body: recipients as Recipients })),
    enabled: isCountable,
  });
  return data && <ReachNotice reach={data} />;
}

function ReachNotice({ reach: { people, devices, channels } }: { reach: Schemas['ReachDto'] }) {
  const byChannel = channels
    .map(({ channel, devices }) => `${CHANNEL_NAMES[channel]} ${number(devices)}`)
    .join(', ');
  return (
    <Notice tone={devices > 0 ? 'info' : 'warn'}>
      {devices > 0
        ? `It reaches ${number(people)} ${people === 1 ? 'person' : 'people'} on ${pluralize(devices, 'device')}: ${byChannel}.`
        : 'It reaches nobody at the moment.'}
    </Notice>
  );
}
