// A form is saved against the version that the dashboard has read last. So a field that its user has not edited must show
// that version's value too, or saving would write an old value over someone else's change.

import { createContext, use, useEffectEvent, useLayoutEffect, useRef, useState } from 'react';

/** Whether the form around a field has just been saved. */
export const FormSaved = createContext(false);

export const OVERTAKEN = 'This has been changed since you began to edit it. Saving replaces that change.';

/**
 * Calls `show` whenever `stored` changes, unless the user has an edit that is not saved. The field calls `noteEdit` with
 * its new value.
 */
export function useFollowStored(stored: unknown, show: () => void) {
  const current = JSON.stringify([stored]);
  const [edit, setEdit] = useState<{ from: string; to: string }>();
  const isSaved = use(FormSaved);
  const [wasSaved, setWasSaved] = useState(isSaved);
  if (isSaved !== wasSaved) setWasSaved(isSaved);
  if (edit && (edit.to === current || (isSaved && !wasSaved))) setEdit(undefined);

  const shown = useRef<string>(current);
  const showStored = useEffectEvent(show);
  useLayoutEffect(() => {
    if (!edit && shown.current !== current) showStored();
    shown.current = edit?.to ?? current;
  }, [current, edit]);

  return {
    noteEdit: (value: unknown) => setEdit({ from: edit?.from ?? current, to: JSON.stringify([value]) }),
    isOvertaken: !!edit && edit.from !== current,
  };
}

/** Like `useState`, for a field that a form keeps in state. */
export function useStoredState<Value>(stored: Value): [Value, (value: Value) => void] {
  const [edit, setEdit] = useState<{ value: Value }>();
  if (edit && JSON.stringify(edit.value) === JSON.stringify(stored)) setEdit(undefined);
  return [edit ? edit.value : stored, (value) => setEdit({ value })];
}
