// Inputs that change the job while they are typed into.
import { toast } from "../shared/toast.js";

let visits = 0;

/**
 * @param {HTMLInputElement} input
 * @param {(undoStep: string) => void} take Called for each valid value. All that is typed until the input loses the
 * focus is one undo step.
 * @param {() => void} refresh Shows the value that the job has.
 */
export function onTyped(input, take, refresh) {
  input.onfocus = () => visits++;
  input.oninput = () => input.checkValidity() && take(`input ${visits}`);
  input.onblur = () => {
    if (!input.checkValidity()) {
      toast(new Error(refusalOf(input)));
    }
    refresh();
  };
}

/**
 * The digits typed before may have been taken, so this does not say that the job is unchanged.
 * @param {HTMLInputElement} input
 */
export function refusalOf({ value, validationMessage }) {
  return `${value || "An empty value"} was not taken. ${validationMessage}`;
}
