/* The headers of Banner, PeopleSoft, Colleague, Workday, OneRoster, European and Chinese
 * registries, as header_key() writes them. A prefix such as `course_` or `Class` need not be
 * listed. */
#include "registry/import/columns/roles.h"

#include <assert.h>
#include <pthread.h>
#include <string.h>

#include "registry/import/cells/cells.h"
#include "registry/import/columns/fits.h"

enum {
    SECTIONS = 1 << TABLE_SECTIONS,
    STUDENTS = 1 << TABLE_STUDENTS,
    COMPLETED = 1 << TABLE_COMPLETED,
    ENROLLMENTS = 1 << TABLE_ENROLLMENTS,
    WITH_STUDENT = STUDENTS | COMPLETED | ENROLLMENTS,
    WITH_COURSE = SECTIONS | COMPLETED | ENROLLMENTS,
};

/* Traits that several parts of a meeting share. */
enum {
    DAY_FLAG = ROLE_MEETING | ROLE_TIMING,
    NUMBER_PART = ROLE_MEETING | ROLE_ZERO_IS_BLANK,
    WEEK_PART = NUMBER_PART | ROLE_KEPT,
    DATE_PART = NUMBER_PART | ROLE_OBVIOUS | ROLE_STRICT,
    CLOCK_PART = DATE_PART | ROLE_TIMING | ROLE_KEPT,
};

const column_role_t weekday_roles[7] = {AS_MONDAY, AS_TUESDAY,  AS_WEDNESDAY, AS_THURSDAY,
                                        AS_FRIDAY, AS_SATURDAY, AS_SUNDAY};

static role_info_t all_roles[ROLE_COUNT] = {
    [AS_STUDENT] =
        {"student", WITH_STUDENT, WITH_STUDENT, ROLE_KEY, fits_student,
         "studentid|studentnumber|studentno|studentnum|studentnbr|studentcode|stuid|"
         "stuno|sid|emplid|bannerid|spridenid|campusid|universityid|idnumber|"
         "matricno|matricnumber|matriculationnumber|rollno|rollnumber|sisid|"
         "sisuserid|usersourcedid|uin|matrikelnummer|matrikelnr|matricule|matrícula|matricola|"
         "studentnummer|学籍番号|学号|學號|学生学号|学生编号",
         "id|sourcedid|userid|personid|uid|regno|registrationnumber|admissionnumber",
         "id|number|login|user|identifier|号"},
    [AS_SUBJECT] = {"subject", WITH_COURSE, 0, ROLE_KEY, fits_subject,
                    "subj|subjectcode|subjcode|subjectid|subjectarea|subjarea|prefix|rubric|"
                    "subjectabbr|subjectabbreviation|mnemonic",
                    "dept|department|deptcode|departmentcode|deptabbr|deptid|discipline|sub", ""},
    [AS_COURSE] =
        {"course", WITH_COURSE, SECTIONS | COMPLETED, ROLE_KEY, NULL,
         "coursecode|courseid|coursenumber|courseno|coursenum|coursenbr|crsecode|"
         "courselisting|catalogid|catalognumber|subjcrs|subjcrse|subjectcourse|subjcourseid|"
         "subjcourse|"
         "subjectnumber|modulecode|unitcode|课程号|课程代码|课程编号|课程编码|课号|"
         "課程代碼|課程編號|課號|veranstaltungsnummer|modulnummer|kursnummer|codecours|código",
         "sigla|code|shortname|module|classcode|crse|crseid|subjectcode|课程", "course|code|课程"},
    [AS_NUMBER] = {"number", WITH_COURSE, 0, ROLE_KEY, fits_course_number,
                   "course|coursenumber|courseno|coursenum|coursenbr|crse|crs|crsenumb|crsenum|"
                   "crseno|crsenbr|crsnum|crsno|catalog|catalognbr|catalognumber|catalogno|"
                   "catalognum|catalogue|cataloguenumber|catnbr|catno|catnum",
                   "num|nbr|no|numb|coursecode|courseid|cat", "level"},
    [AS_SECTION] = {"section", SECTIONS | ENROLLMENTS, SECTIONS | ENROLLMENTS, ROLE_KEY, NULL,
                    "crn|coursereferencenumber|referencenumber|refno|callnumber|callno|callnum|"
                    "callnbr|call|classnbr|classnumber|classno|classnum|sectionid|"
                    "classsourcedid|synonym|sln|ccn|uniquenumber|unique|indexnumber|regcode|"
                    "registrationnumber|schedulenumber|enrollcode|教学班号|教学班编号|教学班代码|"
                    "教学班id|选课课号|选课号|课程序号|课堂号|開課序號",
                    "sec|sect|sectn|sectionname|secname|sectioncode|sectionnumber|sectionno|"
                    "sectionnum|sectionnbr|secno|secnum|seqnumb|sequencenumber|seq|classsection|"
                    "secid|seccode|sectcode|classid|sectno|sectnum|sc|gruppe|groupe|grupo|turno|"
                    "sección|seccion|turma|"
                    "coursesection|classcode|index|课序号|班号|教学班|教学班名称|班次",
                    "sec|id|class|group|component|班"},
    [AS_CAPACITY] =
        {"capacity", SECTIONS, SECTIONS, ROLE_STRICT, fits_capacity,
         "cap|seats|limit|max|maximum|maxenrollment|maxenrolment|maxenroll|maxenrl|"
         "maxenr|maximumenrollment|maximumenrolment|enrollmentmax|enrollmax|enrlmax|"
         "enrollmentcapacity|enrolmentcapacity|enrollmentcap|enrolmentcap|enrollcap|"
         "enrlcap|enrcap|capenrl|enrollmentlimit|enrolmentlimit|enrolllimit|"
         "enrllimit|maxseats|totalseats|seatstotal|seatcapacity|seatlimit|numseats|"
         "numberofseats|maxcapacity|maximumcapacity|maxcap|totalcapacity|maxsize|"
         "maxstudents|sizelimit|quota|places|enrolledcapacity|容量|课容量|课程容量|"
         "教学班容量|限选人数|人数上限|选课上限|选课容量|最大人数|计划人数|限额|名额|"
         "限修人數|人數上限|限数|限数已选|capacityenrolled|kapazität|plätze|maxteilnehmer|"
         "capacité|capacidad|plazas|cupo|vagas|cupos|vacantes",
         "",
         "max|cap|limit|seat|size|quota|kapaz|plätze|teilnehmer|cupo|plaza|vaga|posti|"
         "人数|容量|定員"},
    [AS_TITLE] = {"title", SECTIONS, 0, ROLE_STRICT, fits_words,
                  "name|coursename|classname|subjecttitle|modulename|moduletitle|unitname|"
                  "longtitle|titlelong|"
                  "fulltitle|课程名|课程名称|课程中文名称|課程名稱|科目名称|titel|titre|"
                  "intitulé|título",
                  "shorttitle|titleshort|fullname|longname|descr|cdescr|course|课程|名称", ""},
    [AS_CREDITS] = {"credits", SECTIONS | ENROLLMENTS, 0, ROLE_STRICT, fits_credits,
                    "credit|credithours|credithour|credithrs|credithr|crhrs|crhr|credhrs|cred|"
                    "crdt|crdts|crédits|créditos|"
                    "creds|cr|units|unit|creditunits|creditpoints|creditvalue|semesterhours|ects|"
                    "mincredits|minimumcredits|mincred|creditsmin|mincredithours|credithourlow|"
                    "credithrlow|minunits|minimumunits|unitsminimum|unitsmin|学分|學分|学分数",
                    "hours|hrs|points|ch|sch|componentunits|progressunits", "credit|unit"},
    [AS_MAX_CREDITS] = {"max_credits", SECTIONS | STUDENTS, 0, ROLE_STRICT, fits_credits,
                        "maximumcredits|maxcredit|maxcred|creditsmax|creditlimit|maxcredithours|"
                        "credithourhigh|credithrhigh|maxunits|maximumunits|unitsmaximum|unitsmax|"
                        "credithrsmax|credithoursmax|unitlimit|maxhours|学分上限|最高学分",
                        "", ""},
    [AS_MIN_CREDITS] = {"min_credits", SECTIONS, 0, ROLE_STRICT, fits_credits,
                        "credithrsmin|credithoursmin|mincredithrs|creditsmin|minimumcredits|"
                        "minunits|unitsmin|minhours",
                        "", ""},
    [AS_DAYS] = {"days", SECTIONS, 0, CLOCK_PART, fits_days,
                 "day|daysofweek|daysoftheweek|dayofweek|dayoftheweek|weekday|weekdays|dow|"
                 "daysmet|daysoffered|daypattern|pattern|patterns|pat|standardmeetingpattern|"
                 "stndmtgpat|星期|星期几|周几|上课星期|上课日|wochentag|jour|día|diadasemana|曜日",
                 "meets|schedule|上课时间|tag|tage|días|dia|dias|giorno|giorni|dag", "day"},
    [AS_START] = {"start", SECTIONS, 0, CLOCK_PART, fits_time,
                  "starttime|begintime|begin|begins|starts|timestart|timebegin|begtime|fromtime|"
                  "timefrom|starthour|startsat|开始时间|起始时间|開始時間",
                  "from|beg|time|上课时间|von|beginn|début|inicio|início|dalle|desde|horainicio|"
                  "horadeinicio|"
                  "heurededébut|inizio",
                  "start|begin"},
    [AS_END] = {"end", SECTIONS, 0, CLOCK_PART, fits_time,
                "endtime|ends|timeend|finish|finishtime|stoptime|stop|totime|timeto|endhour|"
                "endsat|结束时间|下课时间|結束時間",
                "to|until|bis|ende|fin|fim|alle|hasta|horafin|horadefin|heuredefin|fine",
                "end|finish|stop"},
    [AS_TIME] =
        {"time", SECTIONS, 0, CLOCK_PART, fits_time_range,
         "times|timerange|timeslot|timeofday|startend|startendtime|beginend|上课时间|时间",
         "hours|slot|period|schedule|zeit|uhrzeit|horario|horário|horaire|heure|hora|orario|"
         "tijd",
         "time"},
    [AS_START_DATE] = {"start_date", SECTIONS, 0, DATE_PART, fits_date,
                       "begindate|datestart|startdt|firstday|firstdate|fromdate|datefrom|"
                       "开始日期|开课日期|起始日期",
                       "start|begin|begins|starts|from|termstart|termstartdate|ptrmstartdate|"
                       "sessionstartdate|开始时间",
                       "start|begin"},
    [AS_END_DATE] = {"end_date", SECTIONS, 0, DATE_PART, fits_date,
                     "dateend|enddt|lastday|lastdate|todate|dateto|finishdate|stopdate|结束日期|"
                     "结课日期",
                     "end|ends|to|until|termend|termenddate|ptrmenddate|sessionenddate|结束时间",
                     "end|finish|stop"},
    [AS_DATES] = {"dates", SECTIONS, 0, DATE_PART, cell_is_date_range,
                  "daterange|startenddate|startenddates|起止日期", "date|startend|起止时间",
                  "date"},
    [AS_MEETINGS] =
        {"meetings", SECTIONS, 0, DATE_PART | ROLE_TIMING, fits_packed_meeting,
         "meeting|pattern|patterns|daystimes|daytime|daytimes|daystime|daysandtimes|"
         "dayandtime|meetinginfo|meetinginformation|上课时间|上课时间地点|时间地点|"
         "上课安排|上課時間|timedays|timeday|上课时间及教室",
         "schedule|days|day|time|times|meets|when|时间|horario|horário|orario|zeit|termin|termine",
         "meet|sched|time|时间"},
    [AS_PERIODS] = {"periods", SECTIONS, 0, NUMBER_PART | ROLE_TIMING | ROLE_STRICT,
                    fits_number_list,
                    "period|startperiod|firstperiod|节次|上课节次|开始节次|起始节次|節次", "", ""},
    [AS_LAST_PERIOD] = {"last_period", SECTIONS, 0, NUMBER_PART | ROLE_STRICT, fits_number_list,
                        "endperiod|结束节次|终止节次", "", ""},
    [AS_WEEKS] = {"weeks", SECTIONS, 0, WEEK_PART | ROLE_STRICT, fits_number_list,
                  "teachingweeks|weekpattern|weeklist|weeknumbers|周次|上课周次|起止周|起止周次|"
                  "起始结束周|教学周|上课周|週次",
                  "week|wks|单双周|wochen|semanas|semaines|settimane", "单双"},
    [AS_FIRST_WEEK] =
        {"first_week", SECTIONS, 0, WEEK_PART | ROLE_STRICT, fits_number_list,
         "startweek|beginweek|fromweek|weekfrom|weekstart|startwk|startwoche|vonwoche|"
         "semanainicio|semanainicial|起始周|开始周|起始周次|开始周次",
         "", ""},
    [AS_LAST_WEEK] = {"last_week", SECTIONS, 0, WEEK_PART | ROLE_STRICT, fits_number_list,
                      "endweek|toweek|weekto|weekend|endwk|endwoche|biswoche|semanafin|semanafinal|"
                      "结束周|终止周|结束周次|终止周次",
                      "", ""},
    [AS_WEEK_STEP] = {"week_step", SECTIONS, 0, WEEK_PART, fits_week_step,
                      "foreveryweek|everyweek|everynweeks|weekinterval|weekparity|oddeven|"
                      "oddevenweeks",
                      "单双周", ""},
    [AS_KIND] = {"kind", SECTIONS, 0, ROLE_KEPT | ROLE_BY_VALUES, NULL, "", "", ""},
    [AS_DATE] = {"date", SECTIONS, 0, NUMBER_PART, fits_date,
                 "datum|fecha|datadaaula|日期|上课日期", "", ""},
    [AS_DURATION] = {"duration", SECTIONS, 0, NUMBER_PART, fits_duration, "dauer|durée|时长",
                     "length|minutes", ""},
    [AS_ROOM] = {"room", SECTIONS, 0, ROLE_MEETING, NULL,
                 "rooms|classroom|buildingandroom|buildingroom|bldgroom|bldgrm|facilityid|"
                 "facilid|facility|venue|教室|上课地点|上课教室|地点|教学地点|上課地點",
                 "location|locations|roomnumber|roomno|roomnum|roomnbr|roomcode|roomname|rm|loc|"
                 "where|place|raum|salle|aula|sala",
                 ""},
    [AS_BUILDING] = {"building", SECTIONS, 0, ROLE_MEETING, NULL,
                     "bldg|bldgcode|buildingcode|教学楼", "buildingname|buildingdescription", ""},
    [AS_MONDAY] = {"monday", SECTIONS, 0, DAY_FLAG, fits_day_flag, "mon|mo|m|mondayind|周一|星期一",
                   "", ""},
    [AS_TUESDAY] = {"tuesday", SECTIONS, 0, DAY_FLAG, fits_day_flag,
                    "tues|tue|tu|t|tueday|tuesdayind|周二|星期二", "", ""},
    [AS_WEDNESDAY] = {"wednesday", SECTIONS, 0, DAY_FLAG, fits_day_flag,
                      "wed|we|w|wedday|wednesdayind|周三|星期三", "", ""},
    [AS_THURSDAY] = {"thursday", SECTIONS, 0, DAY_FLAG, fits_day_flag,
                     "thurs|thur|thu|th|r|thuday|thursdayind|周四|星期四", "", ""},
    [AS_FRIDAY] = {"friday", SECTIONS, 0, DAY_FLAG, fits_day_flag, "fri|fr|f|fridayind|周五|星期五",
                   "", ""},
    [AS_SATURDAY] = {"saturday", SECTIONS, 0, DAY_FLAG, fits_day_flag,
                     "sat|sa|s|satday|saturdayind|周六|星期六", "", ""},
    [AS_SUNDAY] = {"sunday", SECTIONS, 0, DAY_FLAG, fits_day_flag, "sun|su|u|sundayind|周日|星期日",
                   "", ""},
    [AS_INSTRUCTOR] = {"instructor", SECTIONS, 0, ROLE_TEACHER, NULL,
                       "teachingstaff|instructors|instructorname|instructornames|primaryinstructor|"
                       "primaryinstructorname|instr|teacher|teachers|teachername|professor|prof|"
                       "lecturer|facultyname|taughtby|教师|任课教师|授课教师|上课教师|主讲教师|"
                       "教师姓名|老师|授課教師",
                       "faculty|staff|tutor|dozent|enseignant|profesor|docente", ""},
    [AS_DESCRIPTION] = {"description", SECTIONS, 0, 0, NULL,
                        "catalogdescription|longdescription|descrlong|课程简介|课程描述|课程介绍|"
                        "简介",
                        "desc|descr|summary|synopsis|overview", ""},
    /* Types of meeting or delivery look just like components, and would change who may enrol. */
    [AS_COMPONENT] = {"component", SECTIONS, 0, 0, NULL, "", "",
                      "component|scheduletype|schedtype|schdcode|instructionalformat|activity"},
    [AS_PREREQUISITES] = {"prerequisites", SECTIONS, 0, 0, NULL,
                          "prerequisite|prereqs|prereq|先修课程|先修课|先修要求|预修课程",
                          "requisites", "prereq"},
    [AS_COREQUISITES] = {"corequisites", SECTIONS, 0, 0, NULL, "corequisite|coreqs|coreq|同修课程",
                         "", ""},
    [AS_CROSSLIST] = {"crosslist", SECTIONS, 0, 0, fits_crosslist,
                      "crosslistid|crosslistgroup|crosslistcode|xlist|xlistid|xlistgroup|xlst|"
                      "xlstgroup|xlgroup|combinedsectionid|combinedsectionsid|sctncombinedid",
                      "crosslisted|crosslisting|crosslistings|crosslistedwith", ""},
    [AS_RESERVED] = {"reserved", SECTIONS, 0, 0, fits_reserved, "", "reservedseats|reservations",
                     ""},
    [AS_NAME] = {"name", STUDENTS, 0, 0, NULL, "fullname|studentname|姓名|学生姓名|學生姓名",
                 "displayname|legalname|student|nom|nombre|nombres|nombrecompleto|nome|naam|氏名",
                 ""},
    [AS_GIVEN_NAME] = {"given_name", SECTIONS | STUDENTS, 0, 0, NULL,
                       "firstname|first|given|givennames|forename|forenames|fname|legalfirstname|"
                       "instructorfirstname|instructorfirst|名|vorname|prénom|prenom|voornaam|"
                       "förnamn|fornavn|imię",
                       "", ""},
    [AS_FAMILY_NAME] = {"family_name", SECTIONS | STUDENTS, 0, 0, NULL,
                        "lastname|last|family|surname|lname|legallastname|instructorlastname|"
                        "instructorlast|姓|nachname|familienname|nomdefamille|apellido|apellidos|"
                        "cognome|sobrenome|achternaam|efternamn|etternavn|nazwisko",
                        "", ""},
    [AS_EMAIL] =
        {"email", STUDENTS, 0, 0, NULL,
         "emailaddress|useremail|emailaddr|campusemail|schoolemail|universityemail|primaryemail|"
         "邮箱|电子邮箱|电子邮件|電子郵件|courriel|correo|correoelectrónico|emailadresse",
         "mail|personalemail", "mail"},
    [AS_GROUPS] = {"groups", STUDENTS, 0, 0, NULL, "group|分组", "cohort",
                   "major|program|class|level|year|grade|standing|专业|年级|班级|院系"},
    [AS_OPENS_AT] = {"opens_at", STUDENTS, 0, 0, NULL,
                     "opens|timeticket|registrationtime|registrationstart|registrationopens|"
                     "appointment|appointmentstart|enrollmentappointment|选课开始时间",
                     "", ""},
    [AS_CLOSES_AT] = {"closes_at", STUDENTS, 0, 0, NULL,
                      "closes|registrationend|registrationcloses|appointmentend|选课结束时间", "",
                      ""},
    [AS_HOLD] = {"hold", STUDENTS, 0, ROLE_KEPT, NULL, "holds|holdreason|registrationhold",
                 "onhold|hashold|holdflag|holdtype|holdcode", "hold"},
    [AS_GRADE] = {"grade", COMPLETED, 0, ROLE_KEPT, NULL,
                  "finalgrade|lettergrade|officialgrade|gradecode|grdecodefinal|crsegradeoff|"
                  "成绩|总评成绩|最终成绩|总成绩|成績",
                  "mark|finalmark|score|result|分数|nota|notafinal|calificación|voto|cijfer|"
                  "endnote|ergebnis|résultat|ocena|betyg",
                  "grade|grde|mark|score|note|成绩"},
    [AS_OVERRIDE] = {"override", ENROLLMENTS, 0, 0, NULL, "", "", "override"},
    [AS_WITHDRAWN] = {"withdrawn", ENROLLMENTS, 0, ROLE_KEPT, NULL, "", "", ""},
    [AS_TERM] = {"term", SECTIONS | ENROLLMENTS, 0, ROLE_FILTER, NULL,
                 "semester|termcode|termid|termname|termdesc|termdescr|termdescription|strm|"
                 "yearterm|termyear|academicterm|academicperiod|semestercode|quarter|trimester|"
                 "academicyear|学期|学年学期|开课学期|学年|學期",
                 "year", ""},
    [AS_STATUS] = {"status", SECTIONS | WITH_STUDENT, 0, ROLE_FILTER | ROLE_KEPT, NULL,
                   "stat|状态|开课状态",
                   "enrollmentstatus|enrolmentstatus|registrationstatus|completionstatus|"
                   "gradestatus|workflowstate|statut|estado|stato|situação|选课状态|学籍状态|"
                   "修读状态|cancelled|canceled|iscancelled|iscanceled|deleted|isdeleted",
                   ""},
    [AS_ROLE] = {"role", STUDENTS | ENROLLMENTS, 0, ROLE_FILTER, NULL, "", "", ""},
    [AS_ENABLED] = {"enabled", STUDENTS, 0, ROLE_FILTER, NULL, "enableduser", "active|isactive",
                    ""},
    [AS_DATE_ORDER] = {"date_order", SECTIONS | STUDENTS, 0, ROLE_SETTING, NULL, "", "", ""},
    [AS_YEAR] = {"year", SECTIONS, 0, ROLE_SETTING, NULL, "", "", ""},
    [AS_CLOCK] = {"clock", SECTIONS, 0, ROLE_SETTING, NULL, "", "", ""},
    [AS_BELLS] = {"bells", SECTIONS, 0, ROLE_SETTING, NULL, "", "", ""},
    [AS_DAY_DASH] = {"day_dash", SECTIONS, 0, ROLE_SETTING, NULL, "", "", ""},
    [AS_DAY_LANGUAGE] = {"day_language", SECTIONS, 0, ROLE_SETTING, NULL,
                         "es|fr|it|nl|sv|pl|tr|ru|ja|ko", "", ""},
    [AS_HEADER] = {"header", SECTIONS | WITH_STUDENT, 0, ROLE_SETTING, NULL, "", "", ""},
    [AS_ABOVE_HEADER] = {"above_header", SECTIONS | WITH_STUDENT, 0, ROLE_SETTING, NULL,
                         "read|skip", "", ""},
    [AS_COMPONENTS] = {"components", SECTIONS, 0, ROLE_SETTING, NULL, "by_kind|none", "", ""},
    [AS_COMPONENT_CREDITS] = {"component_credits", SECTIONS, 0, ROLE_SETTING, NULL, "once|add", "",
                              ""},
    [AS_SHARED_IDS] = {"shared_ids", SECTIONS, 0, ROLE_SETTING, NULL, "crosslist", "", ""},
    [AS_SKIP_ROWS] = {"skip_rows", SECTIONS | WITH_STUDENT, 0, ROLE_SETTING, NULL, "", "", ""},
    [AS_CANCELLED] = {"cancelled", SECTIONS | WITH_STUDENT, 0, ROLE_SETTING, NULL, "", "", ""},
    [AS_NEAR_IDS] = {"near_ids", SECTIONS | WITH_STUDENT, 0, ROLE_SETTING, NULL, "same|different",
                     "", ""},
    [AS_GRADE_SCALE] = {"grade_scale", COMPLETED, 0, ROLE_SETTING, NULL, "", "", ""},
    [AS_PASS_MARK] = {"pass_mark", COMPLETED, 0, ROLE_SETTING, NULL, "", "", ""},
    [AS_BLANK_GRADE] = {"blank_grade", COMPLETED, 0, ROLE_SETTING, NULL, "IP|P|F", "", ""},
    [AS_HOLD_NAME] = {"hold_name", STUDENTS, 0, ROLE_SETTING, NULL, "", "", ""},
    [AS_REPLACE_PASSES] = {"replace_passes", COMPLETED, 0, ROLE_SETTING, NULL, "yes|no", "", ""},
};

const role_info_t *const roles = all_roles;

void roles_of_standard(table_t table, standard_columns_t *columns,
                       column_role_t found[STANDARD_MAX])
{
    columns->count = 0;
    if (table == TABLE_SECTIONS || table == TABLE_STUDENTS) {
        standard_columns(table == TABLE_SECTIONS ? &section_type : &student_type, columns);
    }
    for (size_t i = 0; i < columns->count; i++) {
        column_role_t role = 0;
        while (role < ROLE_COUNT && !(role_is_in(role, table) &&
                                      strcmp(roles[role].name, columns->items[i].name) == 0)) {
            role++;
        }
        found[i] = role;
    }
}

static void declare_roles(void)
{
    column_role_t next = AS_DECLARED;
    for (table_t table = 0; table < TABLE_COUNT; table++) {
        standard_columns_t columns;
        column_role_t found[STANDARD_MAX];
        roles_of_standard(table, &columns, found);
        for (size_t i = 0; i < columns.count; i++) {
            field_kind_t kind = columns.items[i].field->kind;
            bool dated = kind == FIELD_DATE || kind == FIELD_INSTANT || kind == FIELD_LIST;
            unsigned traits = ROLE_DECLARED | (dated ? ROLE_DATED : 0);
            if (found[i] == ROLE_COUNT) {
                assert(next < ROLE_COUNT);
                all_roles[next++] =
                    (role_info_t){columns.items[i].name, 1U << table, 0, traits, NULL, "", "", ""};
            }
        }
    }
}

void roles_init(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, declare_roles);
}

column_role_t role_from(column_role_t role, unsigned traits)
{
    while (role < ROLE_COUNT && !role_is(role, traits)) {
        role++;
    }
    return role;
}

bool role_is_in(column_role_t role, table_t table)
{
    return (roles[role].tables & 1U << table) != 0;
}

bool role_is_required(column_role_t role, table_t table)
{
    return (roles[role].required & 1U << table) != 0;
}
