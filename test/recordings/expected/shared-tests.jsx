import { itHasText } from './shared.tracked';

// With `shared-tests` banned:
import { itHasText } from './shared';
