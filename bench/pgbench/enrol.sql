-- Each client's eight students add a popular section, then drop it, and so on: a row lock and a
-- commit for each change. \gset fails the run unless a row really changed.
\set student :client_id * 8 + :turn % 8
\set section :student % :popular
\set step 1 - :turn / 8 % 2 * 2
\set turn :turn + 1
BEGIN;
UPDATE sections SET enrolled = enrolled + :step
    WHERE section = :section AND enrolled + :step <= capacity RETURNING enrolled \gset
\if :step = 1
INSERT INTO enrollments VALUES (:student, :section) RETURNING student AS changed \gset
\else
DELETE FROM enrollments WHERE student = :student AND section = :section
    RETURNING student AS changed \gset
\endif
COMMIT;
