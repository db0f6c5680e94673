@App:name('orders')

CREATE SOURCE Orders WITH (type='http') (customer string, amount double);
CREATE SINK LastMinute WITH (type='log') (customer string, orders long, total double);
CREATE TABLE Totals (customer string, total double);

INSERT INTO LastMinute
SELECT customer, count() AS orders, sum(amount) AS total
FROM Orders WINDOW SLIDING_TIME(1 min)
GROUP BY customer;

UPDATE OR INSERT INTO Totals
SET Totals.total = Totals.total + total
ON Totals.customer == customer
SELECT customer, amount AS total
FROM Orders;
