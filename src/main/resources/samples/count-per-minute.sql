@App:name('page-views')
@App:description('Counts the views of each page in each minute, and keeps the totals in a table.')

CREATE SOURCE Views WITH (type='http') (page string);
CREATE SINK ViewsPerMinute WITH (type='log') (page string, views long);
CREATE TABLE PageTotals (page string, views long);

INSERT INTO ViewsPerMinute
SELECT page, count() AS views
FROM Views WINDOW TUMBLING_TIME(1 min, 0)
GROUP BY page;

UPDATE OR INSERT INTO PageTotals
SET PageTotals.views = PageTotals.views + views
ON PageTotals.page == page
FROM ViewsPerMinute;
