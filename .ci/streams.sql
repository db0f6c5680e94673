@App:name('doubler')

CREATE STREAM Numbers (n int);
CREATE SINK STREAM Doubled (n int);

INSERT INTO Doubled SELECT n * 2 AS n FROM Numbers;
