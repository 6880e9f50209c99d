import { Layout, type TextLine } from '../layout.js';
import { ASKS_PERMISSION, BARE_ERROR, CRASH, ERROR, PERMISSION_BUTTON } from '../wording.js';
import { largestOf, quoting, type Check } from './check.js';

const HYPOTHETICAL =
  /\b(if|when|whenever|how to|why|fix(ed|es|ing)?|notify|alert me|troubleshoot\w*|learn)\b|\?$|^\d+ ?[a-z]* ?failed/;

const OVERLAY =
  /^\[plugin:|^(unhandled ?runtime ?error|failed ?to ?compile|compiled ?with ?problems|uncaught ?runtime ?errors?)\W*$/;

const MOST_LINES_AROUND_BARE_WORD = 14;
/** The share of a screenful that must be clear around plain words. */
const CLEARING = 0.25;

/** "Error" or "404" alone marks an error only as the headline of a screen with little else. */
function isBareHeadline(layout: Layout, line: TextLine): boolean {
  if (!BARE_ERROR.test(line.folded) || layout.lines.length > MOST_LINES_AROUND_BARE_WORD) return false;
  return layout.isLargest(line) && !layout.hasRowMates(line);
}

function saysError(layout: Layout, line: TextLine): boolean {
  if (CRASH.test(line.folded) || ERROR.test(line.folded)) return true;
  return layout.isSparse && ERROR.test(layout.withNext(line));
}

/** Whether words of failure are the screen's own state, and not an entry in a log, list or table. */
function standsOut(layout: Layout, line: TextLine): boolean {
  const isCrash = CRASH.test(line.folded);
  const isRed = layout.isRed(line);
  const isAmongRows = layout.isAmongRows(line);
  const isHeadline = layout.isLarge(line) && layout.isLargest(line);
  if (layout.showsLog && !isHeadline) return false;
  if (layout.isSparse && !isAmongRows) return true;
  const isBanner = (isRed || line === layout.lines[0]) && !layout.hasRowMates(line);
  if (isCrash && isBanner) return true;
  if (isAmongRows && !isRed) return isCrash && layout.isSparse;
  const isTableCell = isAmongRows && layout.hasRowMates(line);
  if (isTableCell) return false;
  const isHeading = layout.isLarge(line) && !layout.isCrowded;
  return isRed || isHeading || layout.clearingAround(line) > CLEARING;
}

function marksError(layout: Layout, line: TextLine): boolean {
  if (!saysError(layout, line)) return isBareHeadline(layout, line);
  if (HYPOTHETICAL.test(line.folded) && !layout.isRed(line)) return false;
  // A build tool's overlay is an error however much code and stack it prints.
  return OVERLAY.test(line.folded) || standsOut(layout, line);
}

export const error: Check = (layout) => {
  const found = layout.lines.filter((line) => marksError(layout, line));
  return quoting('error', largestOf(found));
};

export const permissionDialog: Check = (layout) => {
  const question = layout.lines.find((line) => ASKS_PERMISSION.test(layout.withNext(line)));
  const sign = layout.lines.some(({ folded }) => PERMISSION_BUTTON.test(folded))
    ? quoting('error', question)
    : undefined;
  return sign && { ...sign, rule: 'permission-dialog', shows: `a permission dialog left open, ${sign.shows}` };
};
