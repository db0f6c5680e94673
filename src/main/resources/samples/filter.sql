@App:name('large-orders')
@App:description('Logs each order above 100.')

CREATE SOURCE Orders WITH (type='http') (customer string, amount double);
CREATE SINK LargeOrders WITH (type='log') (customer string, amount double);

INSERT INTO LargeOrders
SELECT customer, amount
FROM Orders[amount > 100];
