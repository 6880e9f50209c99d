import { body, bound, ruleCases } from '../snippets.js';

ruleCases('hardcoded-text', [[bound('Text("Submit")')], [bound('Image(systemName: "star")'), body('Text("Submit")')]]);
