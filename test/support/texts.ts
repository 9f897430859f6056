export const MARKUP = '<img src=x onerror=alert(1)>';

export const RIGHT_TO_LEFT = {
  title: 'תמיכה ב-PDF בקרוב!',
  text: 'ייצוא של CSV ושל PDF.\n\n- [x] טיוטה\n- פריט\n\n> ציטוט',
};
export const RICH = `${RIGHT_TO_LEFT.text}

> [!WARNING]
> Old carts go[^1]. Press <kbd>K</kbd>, or see www.shop.example.

\`\`\`js
const total = sum(1, 'two'); // A comment
\`\`\`

<details open><summary>More</summary>H<sub>2</sub>O</details>

[^1]: Measured.`;

/** Whether a text's first character is drawn to the right of its last. */
export const runsRightToLeft = (locator) =>
  locator.first().evaluate(({ firstChild: text }) => {
    const leftOf = (index) => {
      const range = new Range();
      range.setStart(text, index);
      range.setEnd(text, index + 1);
      return range.getBoundingClientRect().left;
    };
    // The closing punctuation is what goes to the wrong end in a left-to-right paragraph.
    return leftOf(text.length - 1) < leftOf(text.length - 2);
  });
