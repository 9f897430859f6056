import {
  type ChangeEvent,
  type ComponentProps,
  createContext,
  type ReactNode,
  use,
  useEffect,
  useId,
  useRef,
  useState,
} from 'react';
import { ApiError, isStale, type Schemas } from '../api/client';
import { ErrorMessage } from './states';
import { capitalized } from './format';
import { FormSaved, OVERTAKEN, useFollowStored } from './stored-values';

/** A form's fields by name. */
export interface Values {
  text: (name: string) => string;
  all: (name: string) => string[];
  files: (name: string) => File[];
  /** For a text that does not read back as it was stored, such as a list with commas in its entries. */
  isEdited: (name: string) => boolean;
}

export function valuesOf(form: HTMLFormElement): Values {
  const data = new FormData(form);
  const all = (name: string) => data.getAll(name).filter((value) => typeof value === 'string');
  // An input that was left empty gives a file without a name.
  const files = (name: string) =>
    data.getAll(name).filter((value): value is File => value instanceof File && value.name !== '');
  const isEdited = (name: string) => {
    const field = form.elements.namedItem(name) as HTMLInputElement | null;
    return field?.value !== field?.defaultValue;
  };
  return { all, files, isEdited, text: (name) => all(name)[0] ?? '' };
}

const FieldErrors = createContext<Schemas['FieldErrorDto'][]>([]);

interface FormProps extends Pick<ComponentProps<'form'>, 'onChange' | 'children'> {
  action: { mutate: (values: Values) => void; isPending: boolean; error: Error | null };
  submit: string;
  /** Further buttons, beside the one that submits. */
  also?: ReactNode;
  tone?: 'primary' | 'danger';
}

/** Shows the server's refusals beside the fields that they name, and any other below them. */
export function Form({ action, submit, also, tone = 'primary', children, onChange }: FormProps) {
  const form = useRef<HTMLFormElement>(null);
  const { error, isPending } = action;
  const fieldErrors = error instanceof ApiError ? error.fieldErrors : [];
  const [isShownInline, setShownInline] = useState(false);

  useEffect(() => {
    const invalid = form.current?.querySelector<HTMLElement>('[aria-invalid=true]');
    invalid?.closest('details')?.setAttribute('open', '');
    invalid?.focus();
    setShownInline(!!invalid);
  }, [error]);

  return (
    <form
      ref={form}
      onChange={onChange}
      onSubmit={(event) => {
        event.preventDefault();
        if (!isPending) action.mutate(valuesOf(event.currentTarget));
      }}
    >
      <FieldErrors value={fieldErrors}>{children}</FieldErrors>
      {!isShownInline && <ErrorMessage error={error} />}
      <div className="row">
        <button className={tone} aria-busy={isPending}>
          {submit}
        </button>
        {also}
      </div>
    </form>
  );
}

const STALE = new Error(
  'Someone else has changed this meanwhile, so nothing was saved. The form shows their changes with yours: save again.',
);

/** A form that stays on the page once it is saved, and says so until it is changed again. */
export function SaveForm({
  action,
  submit = 'Save',
  children,
}: {
  action: FormProps['action'] & { isSuccess: boolean; reset: () => void };
  submit?: string;
  children: ReactNode;
}) {
  return (
    <Form
      action={isStale(action.error) ? { ...action, error: STALE } : action}
      submit={submit}
      also={action.isSuccess && <span role="status">Saved.</span>}
      onChange={() => action.reset()}
    >
      <FormSaved value={action.isSuccess}>{children}</FormSaved>
    </Form>
  );
}

interface Labelled {
  label: string;
  name: string;
  hint?: ReactNode;
}

type Control = HTMLInputElement | HTMLTextAreaElement | HTMLSelectElement;

interface FieldProps extends Labelled {
  /** The control's own props. With a `value`, its owner decides what it shows. */
  own: { value?: unknown; defaultValue?: ComponentProps<'input'>['defaultValue'] };
  control: (props: object) => ReactNode;
}

function Field({ label, name, hint, own, control }: FieldProps) {
  const id = useId();
  const isControlled = own.value !== undefined;
  const stored = isControlled ? '' : String(own.defaultValue ?? '');
  const { noteEdit, isOvertaken } = useFollowStored(stored, () => {
    const element = document.getElementById(id) as Control;
    if (!isControlled && element.value !== stored) element.value = stored;
  });
  const error = use(FieldErrors).find(({ path }) => path === name)?.message;
  // The server's message starts with the field's name in the API.
  const problem = error
    ? capitalized(error.replace(new RegExp(`^${name} `), () => `${label} `))
    : isOvertaken && OVERTAKEN;
  const note = problem || hint;
  return (
    <div className="field" onChange={({ target }: ChangeEvent) => noteEdit((target as Control).value)}>
      <label htmlFor={id}>{label}</label>
      {control({ id, name, 'aria-invalid': !!error, 'aria-describedby': note ? `${id}-note` : undefined })}
      {note && (
        <small id={`${id}-note`} className={problem ? 'error' : undefined}>
          {note}
        </small>
      )}
    </div>
  );
}

export function TextField({ label, name, hint, ...own }: Labelled & ComponentProps<'input'>) {
  return <Field {...{ label, name, hint, own }} control={(props) => <input {...own} {...props} />} />;
}

export function TextArea({ label, name, hint, ...own }: Labelled & ComponentProps<'textarea'>) {
  return <Field {...{ label, name, hint, own }} control={(props) => <textarea {...own} {...props} />} />;
}

/** Labels by value. A list keeps an order that an object would change for numbers. */
export type Choices = Record<string, string> | Array<readonly [value: string, label: string]>;

export function Options({ choices }: { choices: Choices }) {
  return (Array.isArray(choices) ? choices : Object.entries(choices)).map(([value, label]) => (
    <option key={value} value={value}>
      {label}
    </option>
  ));
}

export function SelectField({
  label,
  name,
  hint,
  choices,
  ...own
}: Labelled & { choices: Choices } & ComponentProps<'select'>) {
  const control = (props: object) => (
    <select {...own} {...props}>
      <Options choices={choices} />
    </select>
  );
  return <Field {...{ label, name, hint, own, control }} />;
}

export function Checkbox({ label, ...input }: { label: string } & ComponentProps<'input'>) {
  const box = useRef<HTMLInputElement>(null);
  const stored = !!input.defaultChecked;
  const { noteEdit } = useFollowStored(stored, () => {
    if (box.current && input.checked === undefined) box.current.checked = stored;
  });
  return (
    <label className="check" onChange={() => noteEdit(box.current?.checked)}>
      <input ref={box} type="checkbox" {...input} /> {label}
    </label>
  );
}
