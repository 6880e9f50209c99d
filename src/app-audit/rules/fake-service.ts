import { uniqueBy } from '../../support/lists.js';
import { callsIn, lastName } from '../../syntax/walk.js';
import { functionsOf, hitIn, isInSpan, type SourceRule } from '../rule.js';
import { isForDevelopers, STAND_IN } from '../shipped.js';

const FAKE =
  /^(create|make|get|generate)?(Fake|Mock|Simulated|Dummy)[A-Z]|^(fake|mock|simulate)[A-Z]|[a-z](Fake|Mock)$/;
const PRETENDS =
  /^(simulat|fak|mock|pretend)\w*\b.{0,30}\b(api|network|server|request|response|backend|upload|download|processing|transcription|payment|results?)\b/i;

export const fakeService: SourceRule = {
  name: 'fake-service',
  severity: 'warning',
  about: 'Shipped code uses a simulated or fake service.',
  checkModule(module) {
    const functions = functionsOf(module);
    const isInStandIn = (span: Parameters<typeof isInSpan>[0]): boolean =>
      functions.some(
        ({ routine, name, owner }) =>
          isInSpan(span, routine) && [name, owner?.name ?? ''].some((text) => STAND_IN.test(text) || FAKE.test(text)),
      );
    const uses = callsIn(module.body)
      .map((call) => ({ span: call, name: lastName(call.callee) ?? '' }))
      .filter(({ name }) => FAKE.test(name));
    const admissions = module.comments
      .filter((comment) => PRETENDS.test(comment.text) && functions.some(({ routine }) => isInSpan(comment, routine)))
      .map((span) => ({ span, name: '' }));
    return uniqueBy(
      [...uses, ...admissions].filter(({ span }) => !isInStandIn(span) && !isForDevelopers(module, span)),
      ({ name, span }) => name || span,
    ).map(({ span, name }) =>
      hitIn(
        module,
        span,
        name
          ? `${name} is used in shipped code, so tests and screenshots may show a simulation.`
          : 'This comment says that the work here is only simulated.',
        'Use the real service, and keep the fake in test code or under #if DEBUG.',
      ),
    );
  },
};
