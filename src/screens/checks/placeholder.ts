import { FILLER, UNFINISHED } from '../wording.js';
import { quoting, type Check } from './check.js';

const LEAKED_VALUE =
  /(^S?|[\s:,$€£(/])(undefined|NaN)(?! ?(behaviou?r|symbol|variable|reference))($|[\s%,.!)/])|\[ ?object ?[O0]bject ?\]|^Invalid ?Date$|^(Hello|Hi|Welcome( back)?),? null\b|\bnull null\b|Optional\(["“\d]|\(null\)|(^|\s|\{)\{ ?[a-z][\w.]* ?\}|\$\{\w+\}|%(@|lld|\d\$[@sd])/;
const ESCAPE_CODE =
  /\\u[\da-fA-F]{4}|[lI1|]u00[\da-fA-F]{2}|\\x[\da-fA-F]{2}|&(amp|nbsp|quot|lt|gt|#\d+|#x[\da-f]+);|\[\d{1,2}(;\d{1,2})*m\w|[a-z.]\\n[A-Z\\]|translation ?missing/;
const KEY = /^[a-z][a-zA-Z\d_]+(\. ?[a-zA-Z][a-zA-Z\d_]+)+$|^[A-Z][A-Z_]+(\.[A-Z][A-Z_]+){2,}$/;
const ADDRESS_OR_FILE =
  /^(com|org|net|io|www|api|dev)\.|\.(com|org|net|io|dev|app|ai|co|de|fr|es|cn|jp|uk|me|edu|gov|local|internal|[cm]?[jt]sx?|json|md|txt|pdf|png|jpe?g|svg|gif|css|html?|ya?ml|toml|xml|csv|zip|gz|py|rb|go|rs|swift|java|kt|sh|lock|log|docx?|xlsx?|pptx?|mp[34]|mov|env|config|plist|exe|dmg|sql|db|vue|php)$/i;
const NAMES_UI_TEXT =
  /(title|label|description|placeholder|button|heading|header|subtitle|message|text|tooltip|cta|hint|submit|cancel|welcome)$|^(common|nav|menu|buttons?|labels?)\./i;

export const placeholder: Check = (layout) => {
  const { lines } = layout;
  const filler = lines.find(({ folded }) => FILLER.test(folded));
  if (filler || layout.showsCode || layout.showsLog) return quoting('placeholder', filler);
  const leaked = lines.find(
    ({ text }) => (LEAKED_VALUE.test(text) && text.split(' ').length <= 9) || ESCAPE_CODE.test(text),
  );
  // Settings editors and event lists show dotted names too; a translation key is named for a piece of interface.
  const keys = lines.filter(({ text }) => KEY.test(text) && !ADDRESS_OR_FILE.test(text));
  const key = keys.find(
    (line) =>
      NAMES_UI_TEXT.test(line.text) && (keys.length > 1 || line.text.split('.').length > 2 || layout.isLarge(line)),
  );
  const unfinished = lines.find(
    (line) =>
      UNFINISHED.test(line.folded) &&
      !layout.hasRowMates(line) &&
      (lines.length <= 3 ||
        (layout.isLargest(line) && layout.clearingAround(line) > 0.6 && !/^hello/.test(line.folded))),
  );
  return quoting('placeholder', leaked ?? key ?? unfinished);
};
