-- Enrolment as a conventional application stores it.
CREATE TABLE sections (section int PRIMARY KEY, capacity int NOT NULL, enrolled int NOT NULL);
CREATE TABLE enrollments (student int, section int, PRIMARY KEY (student, section));
INSERT INTO sections SELECT number, 1000000, 0 FROM generate_series(0, 9999) AS number;
ANALYZE sections;
