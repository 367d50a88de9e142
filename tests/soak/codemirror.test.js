import { testProperties } from '../bindings/codemirror/properties.js';

testProperties(1000);
