@App:name('room-readings')
@App:description('Adds to each reading the room that its sensor is in.')

CREATE SOURCE Placements WITH (type='http') (sensor string, room string);
CREATE SOURCE Readings WITH (type='http') (sensor string, celsius double);
CREATE SINK RoomReadings WITH (type='log') (room string, celsius double);
CREATE TABLE Sensors (sensor string, room string);

UPDATE OR INSERT INTO Sensors
ON Sensors.sensor == sensor
FROM Placements;

INSERT INTO RoomReadings
SELECT default(s.room, 'unknown') AS room, r.celsius
FROM Readings AS r LEFT OUTER JOIN Sensors AS s ON r.sensor == s.sensor;
