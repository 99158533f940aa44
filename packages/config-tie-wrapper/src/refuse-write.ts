export function refuseWrite(): never {
  throw new TypeError(
    'A config view is read-only: edit the element that tied(view) gives, with setArgument, addElement, ' +
      'removeElement or setContent, or change a copy made by toPlain(view)',
  );
}
