import { groupBy, maxBy, unique } from '../support/lists.js';
import { spaced } from '../support/words.js';
import { featureName } from './ids.js';
import type { Criterion } from './model.js';
import { anchorForm } from './tag-forms/anchor.js';
import { bareNumberForm } from './tag-forms/bare-number.js';
import { dottedForm } from './tag-forms/dotted.js';
import type { Mention, TagForm } from './tag-forms/form.js';
import { idForm } from './tag-forms/id.js';
import { NameFinder, nameKey, namesOf } from './tags.js';

/** Where two forms read the same words, the earlier one has them. */
const FORMS: TagForm[] = [anchorForm, dottedForm, idForm, bareNumberForm];

const NAMES_A_REQUIREMENT = /(?<!\p{L})(story|us|requirement|req)[\s_#-]*\d/iu;
const NAMES_A_FEATURE = /(?:^|[\s/])specs\/([\w-]+)\/(?:spec|requirements)\.md/;

export interface Tags {
  criteria: Criterion[];
  /** Tags that fit several criteria. */
  ambiguous: { written: string; options: Criterion[] }[];
}

export interface TagReader {
  /** `nearby` holds the texts around the tag, nearest first: titles, suites, the file's header and its path. */
  read: (text: string, nearby: () => string[]) => Tags;
  mayTag: (text: string) => boolean;
}

/** The options of the one feature whose name the nearest telling text has most of. */
function ofNamedFeature(options: Criterion[], texts: string[]): Criterion[] {
  const features = groupBy(options, ({ file }) => featureName(file));
  const stated = texts.map((text) => NAMES_A_FEATURE.exec(text)?.[1]).find(Boolean);
  if (stated) return options.filter(({ file }) => file.includes(`${stated}/`) || !file.includes('specs/'));
  for (const text of features.size > 1 ? texts : []) {
    const words = new Set(spaced(text).split(' '));
    const fit = (name: string): number => name.split('-').filter((word) => word.length > 2 && words.has(word)).length;
    const best = fit(maxBy(features.keys(), fit) ?? '');
    const [only, second] = [...features].filter(([name]) => fit(name) === best);
    if (only && !second) return only[1];
  }
  return options;
}

export function tagReader(criteria: Criterion[]): TagReader {
  const forms = FORMS.map((form) => form(criteria));
  const requirements = new NameFinder<string>();
  for (const name of unique(criteria.map(({ requirement }) => requirement)).flatMap(namesOf))
    requirements.add(name, nameKey(name));

  function mentionsIn(text: string): Mention[] {
    const taken: Mention[] = [];
    for (const form of /[\d#]/.test(text) ? forms : []) {
      const isFree = ({ start, end }: Mention): boolean =>
        taken.every((other) => end <= other.start || start >= other.end);
      taken.push(...form(text).filter((mention) => mention.options.length > 0 && isFree(mention)));
    }
    return taken;
  }

  function ofNamedRequirement({ options, isWeak }: Mention, texts: string[]): Criterion[] {
    for (const text of texts) {
      const keys = new Set(requirements.find(text).map(({ item }) => item));
      const named = options.filter(({ requirement }) => namesOf(requirement).some((name) => keys.has(nameKey(name))));
      // A story that the spec does not have is another spec's.
      if (named.length > 0 || NAMES_A_REQUIREMENT.test(text)) return named;
    }
    return isWeak ? [] : options;
  }

  return {
    mayTag: (text) => mentionsIn(text).length > 0,
    read(written, nearby) {
      const text = written.normalize('NFC');
      const tags: Tags = { criteria: [], ambiguous: [] };
      for (const mention of mentionsIn(text)) {
        const texts = [text, ...nearby()];
        const inRequirement = mention.lacksRequirement ? ofNamedRequirement(mention, texts) : mention.options;
        const options = ofNamedFeature(inRequirement, texts);
        if (options.length > 1) tags.ambiguous.push({ written: text.slice(mention.start, mention.end), options });
        else tags.criteria.push(...options);
      }
      return { ...tags, criteria: unique(tags.criteria) };
    },
  };
}
