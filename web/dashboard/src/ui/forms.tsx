import {
  type ComponentProps,
  createContext,
  type ReactNode,
  use,
  useEffect,
  useId,
  useRef,
  useState,
} from 'react';
import { ApiError, type Schemas } from '../api/client';
import { ErrorMessage } from './states';
import { capitalized } from './format';

/** A form's fields by name. */
export interface Values {
  text: (name: string) => string;
  all: (name: string) => string[];
  files: (name: string) => File[];
}

export function valuesOf(form: HTMLFormElement): Values {
  const data = new FormData(form);
  const all = (name: string) => data.getAll(name).filter((value) => typeof value === 'string');
  // An input that was left empty gives a file without a name.
  const files = (name: string) =>
    data.getAll(name).filter((value): value is File => value instanceof File && value.name !== '');
  return { all, files, text: (name) => all(name)[0] ?? '' };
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

/** A form that stays on the page once it is saved, and says so until it is changed again. */
export function SaveForm({
  action,
  children,
}: {
  action: FormProps['action'] & { isSuccess: boolean; reset: () => void };
  children: ReactNode;
}) {
  return (
    <Form
      action={action}
      submit="Save"
      also={action.isSuccess && <span role="status">Saved.</span>}
      onChange={() => action.reset()}
    >
      {children}
    </Form>
  );
}

interface Labelled {
  label: string;
  name: string;
  hint?: ReactNode;
}

function Field({ label, name, hint, control }: Labelled & { control: (props: object) => ReactNode }) {
  const id = useId();
  const error = use(FieldErrors).find(({ path }) => path === name)?.message;
  // The server's message starts with the field's name in the API.
  const note = error ? capitalized(error.replace(new RegExp(`^${name} `), () => `${label} `)) : hint;
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {control({ id, name, 'aria-invalid': !!error, 'aria-describedby': note ? `${id}-note` : undefined })}
      {note && (
        <small id={`${id}-note`} className={error ? 'error' : undefined}>
          {note}
        </small>
      )}
    </div>
  );
}

export function TextField({ label, name, hint, ...input }: Labelled & ComponentProps<'input'>) {
  return <Field {...{ label, name, hint }} control={(props) => <input {...input} {...props} />} />;
}

export function TextArea({ label, name, hint, ...area }: Labelled & ComponentProps<'textarea'>) {
  return <Field {...{ label, name, hint }} control={(props) => <textarea {...area} {...props} />} />;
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
  ...select
}: Labelled & { choices: Choices } & ComponentProps<'select'>) {
  const control = (props: object) => (
    <select {...select} {...props}>
      <Options choices={choices} />
    </select>
  );
  return <Field {...{ label, name, hint, control }} />;
}

export function Checkbox({ label, ...input }: { label: string } & ComponentProps<'input'>) {
  return (
    <label className="check">
      <input type="checkbox" {...input} /> {label}
    </label>
  );
}
