import { useState } from 'react';
import { api, call, S, type Site } from '../api/client';
import { useAction } from '../api/queries';
import { useSitePath } from '../sites/queries';
import { Icon } from '../ui/Icon';
import { Dialog } from '../ui/dialogs';
import { Form, SelectField, TextArea, TextField, type Values } from '../ui/forms';
import type { Feedback } from './feedback';
import { typeChoices, useHelpdeskSettings, useTicketTypes } from './helpdesk';

/** For a request that has come some other way, such as by phone. */
export function NewTicket({ site, onOpened }: { site: Site; onOpened: (ticket: Feedback) => void }) {
  const path = useSitePath(site);
  const [isOpen, setOpen] = useState(false);
  const types = useTicketTypes(path).data;
  const save = useAction(
    ({ text }: Values) => {
      const given = (name: string) => text(name).trim() || undefined;
      const body = {
        message: text('message'),
        title: given('title'),
        name: given('name'),
        email: given('email'),
        typeId: given('typeId'),
      };
      return call(api.POST(`${S}/feedback`, { params: { path }, body }));
    },
    (ticket) => (setOpen(false), onOpened(ticket)),
  );
  if (!useHelpdeskSettings(path).data?.enabled) return null;
  return (
    <>
      <button onClick={() => setOpen(true)}>
        <Icon name="plus" /> New ticket
      </button>
      {isOpen && (
        <Dialog title="New ticket" onClose={() => setOpen(false)}>
          <Form action={save} submit="Open the ticket">
            <div className="pair">
              <TextField label="Customer's name" name="name" />
              <TextField label="Customer's email" name="email" type="email" />
            </div>
            <TextField label="Title" name="title" placeholder="The first line of the request" />
            <TextArea label="Request" name="message" rows={4} required />
            <SelectField label="Type" name="typeId" choices={typeChoices(types)} />
          </Form>
        </Dialog>
      )}
    </>
  );
}
