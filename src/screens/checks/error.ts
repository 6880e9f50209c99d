import { ASKS_PERMISSION, BARE_ERROR, CRASH, ERROR, PERMISSION_BUTTON } from '../wording.js';
import { largestOf, quoting, type Check } from './check.js';

const HYPOTHETICAL =
  /\b(if|when|whenever|how to|why|fix(ed|es|ing)?|notify|alert me|troubleshoot\w*|learn)\b|\?$|^\d+ ?[a-z]* ?failed/;

const OVERLAY =
  /^\[plugin:|^(unhandled ?runtime ?error|failed ?to ?compile|compiled ?with ?problems|uncaught ?runtime ?errors?)\W*$/;

export const error: Check = (layout) => {
  const found = layout.lines.filter((line) => {
    const { folded } = line;
    const isCrash = CRASH.test(folded);
    if (!isCrash && !ERROR.test(folded) && !(layout.isSparse && ERROR.test(layout.withNext(line)))) {
      return (
        BARE_ERROR.test(folded) && layout.isLargest(line) && !layout.hasRowMates(line) && layout.lines.length <= 14
      );
    }
    if (HYPOTHETICAL.test(folded) && !layout.isRed(line)) return false;
    // A build tool's overlay is an error however much code and stack it prints.
    if (OVERLAY.test(folded)) return true;
    const isHeadline = layout.isLarge(line) && layout.isLargest(line);
    if (layout.showsLog && !isHeadline) return false;
    if (layout.isSparse && !layout.isAmongRows(line)) return true;
    if (isCrash && (layout.isRed(line) || line === layout.lines[0]) && !layout.hasRowMates(line)) return true;
    if (layout.isAmongRows(line) && !layout.isRed(line)) return isCrash && layout.isSparse;
    const isRow = layout.isAmongRows(line) && layout.hasRowMates(line);
    return (
      !isRow &&
      (layout.isRed(line) || layout.clearingAround(line) > 0.25 || (layout.isLarge(line) && layout.lines.length <= 30))
    );
  });
  return quoting('error', largestOf(found));
};

export const permissionDialog: Check = (layout) => {
  const question = layout.lines.find((line) => ASKS_PERMISSION.test(layout.withNext(line)));
  const sign = layout.lines.some(({ folded }) => PERMISSION_BUTTON.test(folded))
    ? quoting('error', question)
    : undefined;
  return sign && { ...sign, rule: 'permission-dialog', shows: `a permission dialog left open, ${sign.shows}` };
};
