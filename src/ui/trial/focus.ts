/** Where the focus goes when the control that had it disappears, or leads elsewhere. */

export const MAIN_BUTTON_ID = 'trial-main-button';

/** The main button is always there, and stands right above the result, which this also brings into view. */
export function focusMainButton(): void {
  document.getElementById(MAIN_BUTTON_ID)?.focus();
}

export const EXPLORER_ID = 'trial-explorer';
export const ASK_MODEL_ID = 'trial-ask-model';

/** While the model is not open, its section says why, and stands in for the card that asks it. */
export function goToAskModel(): void {
  const place = document.getElementById(ASK_MODEL_ID) ?? document.getElementById(EXPLORER_ID);
  place?.scrollIntoView({ block: 'center' });
  place?.focus({ preventScroll: true });
}
