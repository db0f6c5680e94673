lexer grammar StreamQlLexer;

options { caseInsensitive = true; }

AGGREGATE: 'aggregate';
AGGREGATION: 'aggregation';
ALL: 'all';
AND: 'and';
AS: 'as';
ASC: 'asc';
AT: 'at';
BEGIN: 'begin';
BY: 'by';
CREATE: 'create';
CURRENT: 'current';
DEFINE: 'define';
DELETE: 'delete';
DESC: 'desc';
END: 'end';
EVENTS: 'events';
EVERY: 'every';
EXPIRED: 'expired';
FALSE: 'false';
FIRST: 'first';
FOR: 'for';
FROM: 'from';
FULL: 'full';
FUNCTION: 'function';
GLOBAL: 'global';
GROUP: 'group';
HAVING: 'having';
IN: 'in';
INDEX: 'index';
INNER: 'inner';
INSERT: 'insert';
INTO: 'into';
IS: 'is';
JOIN: 'join';
LAST: 'last';
LEFT: 'left';
LIMIT: 'limit';
LOCAL: 'local';
NOT: 'not';
NULL: 'null';
OF: 'of';
OFFSET: 'offset';
ON: 'on';
OR: 'or';
ORDER: 'order';
OUTER: 'outer';
OUTPUT: 'output';
PARTITION: 'partition';
PER: 'per';
RETURN: 'return';
RIGHT: 'right';
SELECT: 'select';
SET: 'set';
SINK: 'sink';
SNAPSHOT: 'snapshot';
SOURCE: 'source';
STORE: 'store';
STREAM: 'stream';
TABLE: 'table';
TRIGGER: 'trigger';
TRUE: 'true';
UNIDIRECTIONAL: 'unidirectional';
UNIQUE: 'unique';
UPDATE: 'update';
WHERE: 'where';
WINDOW: 'window';
WITH: 'with';
WITHIN: 'within';

TIME_UNIT
    : 'millisec' | 'millisecond' 's'? | 'sec' | 'second' 's'? | 'min' | 'minute' 's'?
    | 'hour' 's'? | 'day' 's'? | 'week' 's'? | 'month' 's'? | 'year' 's'?
    ;

ARROW: '->';
ELLIPSIS: '...';
EQUAL: '==';
NOT_EQUAL: '!=';
LESS_OR_EQUAL: '<=';
GREATER_OR_EQUAL: '>=';
LESS: '<';
GREATER: '>';
ASSIGN: '=';
PLUS: '+';
MINUS: '-';
STAR: '*';
SLASH: '/';
PERCENT: '%';
QUESTION: '?';
BANG: '!';
HASH: '#';
AT_SIGN: '@';
DOT: '.';
COMMA: ',';
COLON: ':';
SEMICOLON: ';';
OPEN: '(';
CLOSE: ')';
OPEN_SQUARE: '[';
CLOSE_SQUARE: ']';

INTEGER: DIGITS;
LONG: DIGITS 'l';
FLOAT: DECIMAL 'f';
DOUBLE: DECIMAL 'd'?;
fragment DECIMAL: (DIGITS ('.' DIGITS?)? | '.' DIGITS) ('e' [+-]? DIGITS)?;
fragment DIGITS: [0-9]+;

// Strings have no escapes: a backslash is a backslash, as regular expressions want.
LONG_STRING: '"""' .*? '"""' '"'*;
STRING: '\'' ~['\r\n]* '\'' | '"' ~["\r\n]* '"';

IDENTIFIER: [a-z_] [a-z_0-9]*;
QUOTED_IDENTIFIER: '`' ~[`\r\n]+ '`';

LINE_COMMENT: '--' ~[\r\n]* -> skip;
BLOCK_COMMENT: '/*' .*? '*/' -> skip;
SPACE: [ \t\r\n\f\u00A0\uFEFF]+ -> skip;

SCRIPT_START: '{' -> more, pushMode(IN_SCRIPT);

// Tokens that no rule accepts. They let an error point at the start of the trouble.
UNCLOSED_COMMENT: '/*';
UNEXPECTED: .;

// A script is one token, from its brace to the matching one.
mode IN_SCRIPT;
SCRIPT: '}' -> popMode;
SCRIPT_BLOCK: '{' -> more, pushMode(IN_BLOCK);
SCRIPT_TEXT: SCRIPT_PART -> more;

mode IN_BLOCK;
BLOCK_END: '}' -> more, popMode;
BLOCK_BLOCK: '{' -> more, pushMode(IN_BLOCK);
BLOCK_TEXT: SCRIPT_PART -> more;

fragment SCRIPT_PART
    : '\'' ('\\' . | ~['\\\r\n])* '\''
    | '"' ('\\' . | ~["\\\r\n])* '"'
    | '`' ('\\' . | ~[`\\])* '`'
    | '//' ~[\r\n]*
    | '/*' .*? '*/'
    | '\n' [ \t]* '--' [ \t] ~[\r\n]*
    | '\\' .
    | ~[{}]
    ;
