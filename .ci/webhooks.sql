CREATE SOURCE GitHub WITH (type='http', signature='github', signature.secret='${secrets}') (note string);
CREATE SOURCE Stripe WITH (type='http', signature='stripe', signature.secret='${secrets}') (note string);
CREATE SOURCE Standard WITH (type='http', signature='standard', signature.secret='${secrets}') (note string);
CREATE SOURCE Cloud WITH (type='http') (note string);

CREATE TABLE Notes (note string) AS FROM GitHub;
INSERT INTO Notes FROM Stripe;
INSERT INTO Notes FROM Standard;
INSERT INTO Notes FROM Cloud;

CREATE SINK Signed WITH (type='http', publisher.url='${receiver}/signed', signature='standard', signature.secret='${secrets}')
    (note string) AS FROM Standard;
CREATE SINK Binary WITH (type='http', publisher.url='${receiver}/binary', cloudevents='binary', cloudevents.type='note')
    (note string) AS FROM Standard;
CREATE SINK Structured WITH (type='http', publisher.url='${receiver}/structured', cloudevents='structured', cloudevents.type='note')
    (note string) AS FROM Standard;
CREATE SINK Batch WITH (type='http', publisher.url='${receiver}/batch', cloudevents='batch', cloudevents.type='note')
    (note string) AS FROM Standard;
