// Both dialects of Stream QL. A query is a set of clauses in any order, which is all that tells
// "INSERT INTO ... SELECT ... FROM" from "from ... select ... insert into".
parser grammar StreamQlParser;

options { tokenVocab = StreamQlLexer; }

worker: ';'* (statement (';'+ statement)* ';'*)? EOF;

onDemandQuery: query ';'* EOF;

standaloneExpression: expression EOF;

statement: annotation* (definition | partition | query);

// Annotations and options

annotation: '@' word ((':' | '.') word)? ('(' elements? ')')?;

properties: WITH '(' elements? ')';

elements: element (',' element)* ','?;

element: annotation | key '=' value | value;

key: word (('.' | '-') (word | INTEGER))* | string;

value: literal | word;

// Definitions

definition
    : (CREATE | DEFINE) kind=(STREAM | SOURCE | SINK) STREAM? scope? streamName scope?
        properties? attributes properties? (AS query)?                                      # streamDefinition
    | (CREATE | DEFINE) (TABLE | STORE) scope? name properties? attributes properties? (AS query)? # tableDefinition
    | (CREATE | DEFINE) UNIQUE? INDEX name ON (TABLE | STORE) name properties?
        '(' word (',' word)* ')'                                                            # indexDefinition
    | (CREATE | DEFINE) WINDOW name attributes call (OUTPUT eventKinds)?                    # windowDefinition
    | (CREATE | DEFINE) TRIGGER name (AT EVERY duration | AT string | properties)           # triggerDefinition
    | (CREATE | DEFINE) FUNCTION name '[' word ']' RETURN word SCRIPT                       # functionDefinition
    | (CREATE | DEFINE) AGGREGATION name properties? query
        AGGREGATE (BY reference)? EVERY TIME_UNIT ('...' TIME_UNIT | (',' TIME_UNIT)*) query? # aggregationDefinition
    ;

scope: GLOBAL | LOCAL;

attributes: '(' attribute (',' attribute)* ','? ')';

attribute: word (type=word ('=' string)? | '=' string) | string;

partition: PARTITION WITH '(' partitionKey (',' partitionKey)* ')' BEGIN (partitionQuery ';'+)* partitionQuery? END;

partitionKey: (range (OR range)* | expression) OF streamName;

range: expression AS string;

partitionQuery: annotation* query;

// Queries

query: clause+;

clause
    : SELECT ('*' | column (',' column)*)                                                   # selectClause
    | FROM input                                                                            # fromClause
    | GROUP BY expression (',' expression)*                                                 # groupClause
    | keyword=(HAVING | WHERE) expression                                                   # havingClause
    | ORDER BY sortKey (',' sortKey)*                                                       # orderClause
    | LIMIT expression                                                                      # limitClause
    | OFFSET expression                                                                     # offsetClause
    | OUTPUT which=(ALL | FIRST | LAST | SNAPSHOT)? EVERY (INTEGER EVENTS | duration)       # rateClause
    | INSERT eventKinds? INTO streamName                                                    # insertClause
    | UPDATE (OR INSERT INTO)? name (FOR eventKinds)? (SET assignment (',' assignment)*)?
        (ON expression)?                                                                    # updateClause
    | DELETE name (FOR eventKinds)? (ON expression)?                                        # deleteClause
    ;

column: expression (AS word)?;

sortKey: expression (ASC | DESC)?;

assignment: reference '=' expression;

eventKinds: (CURRENT | EXPIRED | ALL)? EVENTS;

input
    : source (joinKind source)? (ON on=expression)? (WITHIN within+=expression (',' within+=expression)?)?
        (PER per=expression)?                                                               # sourceInput
    | pattern (WITHIN duration)?                                                            # patternInput
    ;

source: streamName step* UNIDIRECTIONAL? (AS name)? UNIDIRECTIONAL?;

joinKind: (INNER | side=(LEFT | RIGHT | FULL) OUTER? | OUTER)? JOIN;

step
    : '#'? '[' expression ']'                                                               # filterStep
    | ('#' WINDOW '.' | WINDOW) call                                                        # windowStep
    | '#' call                                                                              # functionStep
    ;

streamName: prefix=('#' | '!')? name;

// Patterns, whose steps are joined by arrows, and sequences, whose steps are joined by commas

pattern: patternTerm (separators+=('->' | ',') patternTerm)*;

patternTerm: EVERY? ('(' pattern ')' (WITHIN duration)? | patternEvent (logic=(AND | OR) patternEvent)?);

patternEvent
    : NOT streamName step* (FOR duration)?
    | (name '=')? streamName step* repetition?
    ;

repetition: '<' (exactly=INTEGER | least=INTEGER? ':' most=INTEGER?) '>' | symbol=('*' | '+' | '?');

// Expressions, from the tightest binding to the loosest

expression: conjunction (OR conjunction)*;

conjunction: membership (AND membership)*;

membership: operand (IN name)?;

operand
    : '(' expression ')'                                                                    # nestedOperand
    | literal                                                                               # literalOperand
    | call                                                                                  # callOperand
    | reference                                                                             # referenceOperand
    | operand IS NOT? NULL                                                                  # nullTestOperand
    | operator=(NOT | '-') operand                                                          # unaryOperand
    | operand operator=('*' | '/' | '%') operand                                            # binaryOperand
    | operand operator=('+' | '-') operand                                                  # binaryOperand
    | operand operator=('<' | '<=' | '>' | '>=') operand                                    # binaryOperand
    | operand operator=('==' | '=' | '!=') operand                                          # binaryOperand
    ;

call: (namespace=name ':' word | name | AND | OR) '(' ('*' | expression (',' expression)*)? ')';

reference: streamName ('[' position ']')? ('.' word)?;

position: INTEGER | LAST ('-' INTEGER)?;

literal: duration | sign=('-' | '+')? number=(INTEGER | LONG | FLOAT | DOUBLE) | string | TRUE | FALSE | NULL;

duration: INTEGER TIME_UNIT (AND? INTEGER TIME_UNIT)*;

string: STRING | LONG_STRING;

// Most keywords can be names too. Where a keyword could mean nothing else, all of them can.

word: name | AND | AS | CREATE | DEFINE | FALSE | FROM | HAVING | IN | INSERT | INTO | IS | JOIN | NOT | NULL | ON | OR
    | SELECT | TRUE | WHERE;

name
    : IDENTIFIER | QUOTED_IDENTIFIER | TIME_UNIT | AGGREGATE | AGGREGATION | ALL | ASC | AT | BEGIN | BY | CURRENT
    | DELETE | DESC | END | EVENTS | EVERY | EXPIRED | FIRST | FOR | FULL | FUNCTION | GLOBAL | GROUP | INDEX
    | INNER | LAST | LEFT | LIMIT | LOCAL | OF | OFFSET | ORDER | OUTER | OUTPUT | PARTITION | PER | RETURN
    | RIGHT | SET | SINK | SNAPSHOT | SOURCE | STORE | STREAM | TABLE | TRIGGER | UNIDIRECTIONAL | UNIQUE
    | UPDATE | WINDOW | WITH | WITHIN
    ;
