/** A fault that the operator can mend. It is printed as it is, with no stack. */
export class OperatorError extends Error {}
