-- API key: weir.admin.a653d65d727194dccd09bd9d47ba85711b53bd423c2467d7
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA _system;
CREATE SCHEMA weir;
CREATE SCHEMA weir_data;
CREATE FUNCTION weir.now() RETURNS bigint
    LANGUAGE sql
    RETURN floor((date_part('epoch'::text, clock_timestamp()) * (1000)::double precision));
CREATE FUNCTION weir.stage_changes() RETURNS trigger
    LANGUAGE plpgsql SECURITY DEFINER
    SET search_path TO 'pg_catalog', 'pg_temp'
    AS $_$
BEGIN
    EXECUTE format(
        $stage$
        INSERT INTO weir.change (stream_id, operation, key, document)
        SELECT $1, $3, _key, doc || jsonb_build_object(
            '_key', _key, '_id', $2 || '/' || _key, '_rev', _rev::text, '_delete', $3 = 'DELETE')
        FROM %s ORDER BY _seq
        $stage$,
        CASE TG_OP WHEN 'TRUNCATE' THEN TG_RELID::regclass::text ELSE 'changed' END)
    USING TG_ARGV[0]::bigint, TG_ARGV[1], replace(TG_OP, 'TRUNCATE', 'DELETE');
    PERFORM pg_notify('weir', 'changes');
    RETURN NULL;
END $_$;
CREATE SEQUENCE weir.revision
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE weir_data.c3 (
    _seq bigint DEFAULT nextval('weir.revision'::regclass) NOT NULL,
    _key text DEFAULT (nextval('weir.revision'::regclass))::text NOT NULL COLLATE pg_catalog."C",
    _rev bigint DEFAULT nextval('weir.revision'::regclass) NOT NULL,
    doc jsonb NOT NULL
);
CREATE VIEW _system."Closed" AS
 SELECT c3._key,
        CASE
            WHEN (jsonb_typeof((c3.doc -> 'total'::text)) = 'number'::text) THEN (((c3.doc -> 'total'::text))::numeric)::bigint
            ELSE NULL::bigint
        END AS total
   FROM weir_data.c3;
CREATE TABLE weir_data.c4 (
    _seq bigint DEFAULT nextval('weir.revision'::regclass) NOT NULL,
    _key text DEFAULT (nextval('weir.revision'::regclass))::text NOT NULL COLLATE pg_catalog."C",
    _rev bigint DEFAULT nextval('weir.revision'::regclass) NOT NULL,
    doc jsonb NOT NULL
);
CREATE VIEW _system."Joined" AS
 SELECT c4._key,
        CASE
            WHEN (jsonb_typeof((c4.doc -> 'one'::text)) = 'number'::text) THEN (((c4.doc -> 'one'::text))::numeric)::bigint
            ELSE NULL::bigint
        END AS one,
        CASE
            WHEN (jsonb_typeof((c4.doc -> 'other'::text)) = 'number'::text) THEN (((c4.doc -> 'other'::text))::numeric)::bigint
            ELSE NULL::bigint
        END AS other
   FROM weir_data.c4;
CREATE TABLE weir_data.c5 (
    _seq bigint DEFAULT nextval('weir.revision'::regclass) NOT NULL,
    _key text DEFAULT (nextval('weir.revision'::regclass))::text NOT NULL COLLATE pg_catalog."C",
    _rev bigint DEFAULT nextval('weir.revision'::regclass) NOT NULL,
    doc jsonb NOT NULL
);
CREATE VIEW _system."Matched" AS
 SELECT c5._key,
        CASE
            WHEN (jsonb_typeof((c5.doc -> 'one'::text)) = 'number'::text) THEN (((c5.doc -> 'one'::text))::numeric)::bigint
            ELSE NULL::bigint
        END AS one,
        CASE
            WHEN (jsonb_typeof((c5.doc -> 'other'::text)) = 'number'::text) THEN (((c5.doc -> 'other'::text))::numeric)::bigint
            ELSE NULL::bigint
        END AS other
   FROM weir_data.c5;
CREATE TABLE weir_data.c2 (
    _seq bigint DEFAULT nextval('weir.revision'::regclass) NOT NULL,
    _key text DEFAULT (nextval('weir.revision'::regclass))::text NOT NULL COLLATE pg_catalog."C",
    _rev bigint DEFAULT nextval('weir.revision'::regclass) NOT NULL,
    doc jsonb NOT NULL
);
CREATE VIEW _system."Slid" AS
 SELECT c2._key,
        CASE
            WHEN (jsonb_typeof((c2.doc -> 'id'::text)) = 'number'::text) THEN (((c2.doc -> 'id'::text))::numeric)::bigint
            ELSE NULL::bigint
        END AS id,
        CASE
            WHEN (jsonb_typeof((c2.doc -> 'total'::text)) = 'number'::text) THEN (((c2.doc -> 'total'::text))::numeric)::bigint
            ELSE NULL::bigint
        END AS total
   FROM weir_data.c2;
CREATE TABLE weir_data.c6 (
    _seq bigint DEFAULT nextval('weir.revision'::regclass) NOT NULL,
    _key text DEFAULT (nextval('weir.revision'::regclass))::text NOT NULL COLLATE pg_catalog."C",
    _rev bigint DEFAULT nextval('weir.revision'::regclass) NOT NULL,
    doc jsonb NOT NULL
);
CREATE VIEW _system."Totals" AS
 SELECT c6._key,
        CASE
            WHEN (jsonb_typeof((c6.doc -> 'key'::text)) = 'string'::text) THEN ((c6.doc -> 'key'::text) #>> '{}'::text[])
            ELSE NULL::text
        END AS key,
        CASE
            WHEN (jsonb_typeof((c6.doc -> 'total'::text)) = 'number'::text) THEN (((c6.doc -> 'total'::text))::numeric)::bigint
            ELSE NULL::bigint
        END AS total
   FROM weir_data.c6;
CREATE TABLE weir_data.c18 (
    _seq bigint DEFAULT nextval('weir.revision'::regclass) NOT NULL,
    _key text DEFAULT (nextval('weir.revision'::regclass))::text NOT NULL COLLATE pg_catalog."C",
    _rev bigint DEFAULT nextval('weir.revision'::regclass) NOT NULL,
    doc jsonb NOT NULL
);
CREATE VIEW _system."fromChanges" AS
 SELECT c18._key
   FROM weir_data.c18;
CREATE TABLE weir_data.c13 (
    _seq bigint DEFAULT nextval('weir.revision'::regclass) NOT NULL,
    _key text DEFAULT (nextval('weir.revision'::regclass))::text NOT NULL COLLATE pg_catalog."C",
    _rev bigint DEFAULT nextval('weir.revision'::regclass) NOT NULL,
    doc jsonb NOT NULL
);
CREATE VIEW _system."fromStream" AS
 SELECT c13._key
   FROM weir_data.c13;
CREATE TABLE weir.api_key (
    id text NOT NULL,
    secret_hash text NOT NULL
);
CREATE TABLE weir.back_off (
    worker_id bigint NOT NULL,
    sink text NOT NULL,
    revision bigint NOT NULL,
    until bigint NOT NULL
);
CREATE TABLE weir.log (
    id bigint NOT NULL,
    worker_id bigint,
    "position" bigint DEFAULT 0 NOT NULL,
    events bigint DEFAULT 0 NOT NULL,
    bytes bigint DEFAULT 0 NOT NULL,
    at bigint DEFAULT 0 NOT NULL
)
WITH (fillfactor='20');
CREATE TABLE weir.log_entry (
    log_id bigint NOT NULL,
    "position" bigint NOT NULL,
    events bigint NOT NULL,
    bytes bigint NOT NULL,
    at bigint NOT NULL,
    data bytea NOT NULL
)
WITH (autovacuum_vacuum_scale_factor='0.01', toast_tuple_target='8160');
ALTER TABLE ONLY weir.log_entry ALTER COLUMN data SET STORAGE EXTERNAL;
CREATE TABLE weir.subscription (
    id bigint NOT NULL,
    stream_id bigint NOT NULL,
    name text NOT NULL,
    worker_id bigint,
    "position" bigint NOT NULL,
    expired bigint DEFAULT 0 NOT NULL
)
WITH (fillfactor='20');
CREATE TABLE weir.unacknowledged (
    subscription_id bigint NOT NULL,
    message bigint NOT NULL,
    consumer_id bigint,
    due bigint NOT NULL,
    redeliveries integer DEFAULT 0 NOT NULL
)
WITH (autovacuum_vacuum_scale_factor='0.01');
CREATE VIEW weir.backlog AS
 SELECT subscription.id,
    subscription.stream_id,
    subscription.name,
    subscription.worker_id,
    subscription."position",
    subscription.expired,
    oldest.settled,
    log."position" AS head,
    COALESCE((log.bytes - ( SELECT (entry.bytes - octet_length(entry.data))
           FROM weir.log_entry entry
          WHERE ((entry.log_id = subscription.stream_id) AND (entry."position" > oldest.settled))
          ORDER BY entry."position"
         LIMIT 1)), (0)::bigint) AS bytes
   FROM (weir.subscription
     JOIN weir.log ON ((log.id = subscription.stream_id))),
    LATERAL ( SELECT LEAST(subscription."position", (min(unacknowledged.message) - 1)) AS settled
           FROM weir.unacknowledged
          WHERE (unacknowledged.subscription_id = subscription.id)) oldest;
CREATE TABLE weir.bookmark (
    worker_id bigint NOT NULL,
    source text NOT NULL,
    portion text DEFAULT ''::text NOT NULL,
    listener bigint DEFAULT 0 NOT NULL,
    sequence bigint DEFAULT 0 NOT NULL,
    marks jsonb DEFAULT '{}'::jsonb NOT NULL
)
WITH (fillfactor='20');
CREATE TABLE weir.change (
    stream_id bigint NOT NULL,
    id bigint NOT NULL,
    operation text NOT NULL,
    key text NOT NULL,
    document text NOT NULL
)
WITH (autovacuum_vacuum_scale_factor='0.01');
ALTER TABLE weir.change ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME weir.change_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE weir.checkpoint (
    worker_id bigint NOT NULL,
    "position" bigint NOT NULL,
    data bytea NOT NULL
)
WITH (autovacuum_vacuum_scale_factor='0.01', toast_tuple_target='8160');
ALTER TABLE ONLY weir.checkpoint ALTER COLUMN data SET STORAGE EXTERNAL;
CREATE SEQUENCE weir.id
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
CREATE TABLE weir.collection (
    id bigint DEFAULT nextval('weir.id'::regclass) NOT NULL,
    fabric text NOT NULL,
    name text NOT NULL,
    view_columns text[] DEFAULT '{}'::text[] NOT NULL,
    view_types text[] DEFAULT '{}'::text[] NOT NULL
);
CREATE TABLE weir.consumer (
    id bigint NOT NULL,
    subscription_id bigint NOT NULL,
    instance text NOT NULL,
    name text NOT NULL,
    type text NOT NULL
);
ALTER TABLE weir.consumer ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME weir.consumer_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE weir.dead_letter (
    worker_id bigint NOT NULL,
    id bigint NOT NULL,
    at timestamp with time zone DEFAULT now() NOT NULL,
    stage text NOT NULL,
    place text NOT NULL,
    cause text NOT NULL,
    key uuid,
    event bytea NOT NULL
);
ALTER TABLE weir.dead_letter ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME weir.dead_letter_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE weir.flyway_schema_history (
    installed_rank integer NOT NULL,
    version character varying(50),
    description character varying(200) NOT NULL,
    type character varying(20) NOT NULL,
    script character varying(1000) NOT NULL,
    checksum integer,
    installed_by character varying(100) NOT NULL,
    installed_on timestamp without time zone DEFAULT now() NOT NULL,
    execution_time integer NOT NULL,
    success boolean NOT NULL
);
CREATE UNLOGGED TABLE weir.instance (
    name text NOT NULL,
    expires timestamp with time zone NOT NULL
)
WITH (fillfactor='20');
CREATE TABLE weir.lease (
    worker_id bigint NOT NULL,
    owner text,
    token bigint DEFAULT 0 NOT NULL,
    pause text DEFAULT ''::text NOT NULL,
    heir text,
    revision bigint DEFAULT '-1'::integer NOT NULL,
    due bigint DEFAULT 0 NOT NULL,
    state_bytes bigint DEFAULT 0 NOT NULL
)
WITH (fillfactor='20');
CREATE VIEW weir.living_consumer AS
 SELECT consumer.id,
    consumer.subscription_id,
    consumer.instance,
    consumer.name,
    consumer.type
   FROM weir.consumer
  WHERE (consumer.instance IN ( SELECT instance.name
           FROM weir.instance
          WHERE (instance.expires > now())));
CREATE TABLE weir.log_reader (
    log_id bigint NOT NULL,
    name text NOT NULL,
    "position" bigint DEFAULT 0 NOT NULL,
    events bigint DEFAULT 0 NOT NULL,
    bytes bigint DEFAULT 0 NOT NULL
)
WITH (fillfactor='20');
CREATE UNLOGGED TABLE weir.one_time_password (
    hash text NOT NULL,
    expires timestamp with time zone NOT NULL
);
CREATE TABLE weir.outbox (
    worker_id bigint NOT NULL,
    sink text NOT NULL,
    id bigint NOT NULL,
    key uuid DEFAULT gen_random_uuid() NOT NULL,
    attempts integer DEFAULT 0 NOT NULL,
    event bytea NOT NULL
)
WITH (autovacuum_vacuum_scale_factor='0.01');
ALTER TABLE weir.outbox ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME weir.outbox_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE UNLOGGED TABLE weir.reply (
    instance text NOT NULL,
    id bigint NOT NULL,
    at timestamp with time zone DEFAULT now() NOT NULL,
    data bytea NOT NULL
);
ALTER TABLE weir.reply ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME weir.reply_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE weir.seen (
    log_id bigint NOT NULL,
    key uuid NOT NULL,
    expires timestamp with time zone NOT NULL
);
CREATE TABLE weir.stream (
    id bigint NOT NULL,
    name text NOT NULL,
    collection_id bigint,
    kept boolean NOT NULL,
    trimmed bigint DEFAULT 0 NOT NULL
);
CREATE TABLE weir.stream_ttl (
    global boolean NOT NULL,
    seconds bigint NOT NULL
);
ALTER TABLE weir.subscription ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME weir.subscription_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE weir.trouble (
    worker_id bigint NOT NULL,
    connector text NOT NULL,
    instance text DEFAULT ''::text NOT NULL,
    revision bigint NOT NULL,
    cause text NOT NULL
);
CREATE TABLE weir.worker (
    id bigint NOT NULL,
    fabric text NOT NULL,
    name text NOT NULL,
    definition bytea NOT NULL,
    active boolean NOT NULL,
    revision bigint NOT NULL,
    split boolean DEFAULT false NOT NULL,
    whole_id bigint,
    partition integer
);
INSERT INTO weir.api_key VALUES ('admin', '5afb8a3b7c926c34777211edb4ac4594ec41b1a7763f6dfb3cb601e2c8c97186');
INSERT INTO weir.back_off VALUES (1, 'Forwarded', 1, 1797760323527);
INSERT INTO weir.checkpoint VALUES (1, 1, '\x02f8abecadd2680e3a536c696440646632636533306139303462323563633662363439313064968080800004000000060000000800000e3e436c6f73656440636133373961626162303933636234353635313162613434ac808080000200000400000006000000080000000a000c000e00000e3e4a6f696e65644034356636376161316438646362303365643932383532336692808080000200000004000000000e404d61746368656440643764346633646333373961366537386435323930373161bc808080000202040002080202020400060008f8abecadd2680a000c0000000e000000');
INSERT INTO weir.checkpoint VALUES (1, 2, '\x02bcbaecadd2680e3a536c696440646632636533306139303462323563633662363439313064b88080800006000002bcbaecadd2680608020e026108020802bcfa95c19aa002000e3e436c6f73656440636133373961626162303933636234353635313162613434c08080800006000002bcbaecadd2680608020e026108020c0208bc320e04fce3f3add268000e3e4a6f696e656440343566363761613164386463623033656439323835323366ca8080800002000002bcbaecadd2680608020e0261080204000002bcbaecadd2680608020e02610802000e404d61746368656440643764346633646333373961366537386435323930373161f0808080000206040004080202040402060208bcbaecadd2680a000c000002bcbaecadd26808060008020e02610802000806020608bcbaecadd2680000');
INSERT INTO weir.checkpoint VALUES (1, 3, '\x02e8bbecadd2680e3a536c696440646632636533306139303462323563633662363439313064a68080800006000202e8bbecadd2680608040e02620804000e3e436c6f73656440636133373961626162303933636234353635313162613434a68080800006000202e8bbecadd2680608040e02620804000e3e4a6f696e656440343566363761613164386463623033656439323835323366ca8080800002000202e8bbecadd2680608040e0262080404000202e8bbecadd2680608040e02620804000e404d61746368656440643764346633646333373961366537386435323930373161f080808000020a040004080602080402060208e8bbecadd2680a000c000002e8bbecadd26808060008040e0262080400080a020a08e8bbecadd2680000');
INSERT INTO weir.checkpoint VALUES (1, 4, '\x02f2bcecadd2680e3a536c696440646632636533306139303462323563633662363439313064a68080800006000402f2bcecadd2680608060e02610808000e3e436c6f73656440636133373961626162303933636234353635313162613434a68080800006000402f2bcecadd2680608060e02610808000e3e4a6f696e656440343566363761613164386463623033656439323835323366ca8080800002000402f2bcecadd2680608060e0261080804000402f2bcecadd2680608060e02610808000e404d61746368656440643764346633646333373961366537386435323930373161f080808000020e040004080a020c0402060208f2bcecadd2680a000c000002f2bcecadd26808060008060e0261080800080e020e08f2bcecadd2680000');
INSERT INTO weir.collection VALUES (3, '_system', 'Closed', '{total}', '{BIGINT}');
INSERT INTO weir.collection VALUES (4, '_system', 'Joined', '{one,other}', '{BIGINT,BIGINT}');
INSERT INTO weir.collection VALUES (5, '_system', 'Matched', '{one,other}', '{BIGINT,BIGINT}');
INSERT INTO weir.collection VALUES (6, '_system', 'Totals', '{key,total}', '{TEXT,BIGINT}');
INSERT INTO weir.collection VALUES (13, '_system', 'fromStream', '{}', '{}');
INSERT INTO weir.collection VALUES (18, '_system', 'fromChanges', '{}', '{}');
INSERT INTO weir.collection VALUES (2, '_system', 'Slid', '{id,total}', '{BIGINT,BIGINT}');
INSERT INTO weir.dead_letter OVERRIDING SYSTEM VALUE VALUES (1, 1, '2026-12-20 09:52:03.325075+00', 'QUERY', 'Failing', 'cast: expected a long but got the string "b"', NULL, '\x020e0c4576656e7473060e0469640e084c4f4e470e066b65790e0c535452494e470e0c616d6f756e740e084c4f4e47e8bbecadd2680608040e02620804');
INSERT INTO weir.flyway_schema_history VALUES (0, NULL, '<< Flyway Schema Creation >>', 'SCHEMA', '"weir"', NULL, 'weir', '2026-12-20 09:52:00.706898', 0, true);
INSERT INTO weir.flyway_schema_history VALUES (1, '1', 'workers', 'SQL', 'db/migration/V1__workers.sql', 1584909346, 'weir', '2026-12-20 09:52:00.764726', 70, true);
INSERT INTO weir.flyway_schema_history VALUES (2, '2', 'instances', 'SQL', 'db/migration/V2__instances.sql', 602541329, 'weir', '2026-12-20 09:52:00.874192', 14, true);
INSERT INTO weir.flyway_schema_history VALUES (3, '3', 'streams and sources', 'SQL', 'db/migration/V3__streams_and_sources.sql', -1312938395, 'weir', '2026-12-20 09:52:00.899954', 53, true);
INSERT INTO weir.instance VALUES ('weir-278ef7b8-0b3d-461d-a21f-cec653d0253d', '2026-12-20 09:52:08.575916+00');
INSERT INTO weir.lease VALUES (12, NULL, 2, '', NULL, 1, 9223372036854775807, 0);
INSERT INTO weir.lease VALUES (17, NULL, 2, '', NULL, 1, 9223372036854775807, 0);
INSERT INTO weir.lease VALUES (1, 'weir-278ef7b8-0b3d-461d-a21f-cec653d0253d', 1, '', NULL, 1, 1797760383230, 1311);
INSERT INTO weir.lease VALUES (23, NULL, 0, '', NULL, -1, 0, 0);
INSERT INTO weir.log VALUES (12, 12, 0, 0, 0, 0);
INSERT INTO weir.log VALUES (17, 17, 0, 0, 0, 0);
INSERT INTO weir.log VALUES (14, NULL, 2, 2, 40, 1797760323173);
INSERT INTO weir.log VALUES (20, NULL, 3, 3, 327, 1797760323405);
INSERT INTO weir.log VALUES (1, 1, 5, 4, 225, 1797760323431);
INSERT INTO weir.log VALUES (23, 23, 0, 0, 0, 0);
INSERT INTO weir.log_entry VALUES (14, 1, 1, 20, 1797760323132, '\x0202107b226964223a317d00000e086874747000');
INSERT INTO weir.log_entry VALUES (14, 2, 2, 40, 1797760323173, '\x0202107b226964223a327d00000e086874747000');
INSERT INTO weir.log_entry VALUES (20, 1, 1, 109, 1797760323277, '\x0202a4017b226964223a20312c20225f6964223a2022536c69642f31222c20225f6b6579223a202231222c20225f726576223a202231222c2022746f74616c223a20312c20225f64656c657465223a2066616c73657d0e0231020e046f700e0c494e534552540e08536c696400');
INSERT INTO weir.log_entry VALUES (20, 2, 2, 218, 1797760323363, '\x0202a4017b226964223a20322c20225f6964223a2022536c69642f33222c20225f6b6579223a202233222c20225f726576223a202233222c2022746f74616c223a20322c20225f64656c657465223a2066616c73657d0e0233020e046f700e0c494e534552540e08536c696400');
INSERT INTO weir.log_entry VALUES (20, 3, 3, 327, 1797760323405, '\x0202a4017b226964223a20332c20225f6964223a2022536c69642f35222c20225f6b6579223a202235222c20225f726576223a202235222c2022746f74616c223a20352c20225f64656c657465223a2066616c73657d0e0235020e046f700e0c494e534552540e08536c696400');
INSERT INTO weir.log_entry VALUES (1, 5, 4, 225, 1797760323431, '\x02020e0c4576656e7473060e0469640e084c4f4e470e066b65790e0c535452494e470e0c616d6f756e740e084c4f4e470608080e02620810');
INSERT INTO weir.log_reader VALUES (12, 'worker', 0, 0, 0);
INSERT INTO weir.log_reader VALUES (17, 'worker', 0, 0, 0);
INSERT INTO weir.log_reader VALUES (1, 'worker', 4, 3, 169);
INSERT INTO weir.log_reader VALUES (23, 'worker', 0, 0, 0);
INSERT INTO weir.outbox OVERRIDING SYSTEM VALUE VALUES (1, 'Forwarded', 1, '80105690-6cf3-4ce1-ab22-1b223846a247', 1, '\x020e12466f72776172646564020e0469640e084c4f4e47bcbaecadd268020802');
INSERT INTO weir.outbox OVERRIDING SYSTEM VALUE VALUES (1, 'Forwarded', 2, 'b59944a7-5158-4cbf-8d9d-8b5b90f466f9', 0, '\x020e12466f72776172646564020e0469640e084c4f4e47e8bbecadd268020804');
INSERT INTO weir.outbox OVERRIDING SYSTEM VALUE VALUES (1, 'Forwarded', 3, 'e3ed1714-3cde-4c63-976f-d2f0c382bd42', 0, '\x020e12466f72776172646564020e0469640e084c4f4e47f2bcecadd268020806');
INSERT INTO weir.seen VALUES (1, 'e256cebd-eea0-446d-5b1b-a94bb4763771', '2126-11-26 09:52:03.223494+00');
INSERT INTO weir.stream VALUES (14, 'c8locals.Waiting', NULL, true, 0);
INSERT INTO weir.stream VALUES (20, 'Slid', 2, true, 0);
INSERT INTO weir.stream_ttl VALUES (false, 2000000000);
INSERT INTO weir.stream_ttl VALUES (true, 2000000000);
INSERT INTO weir.subscription OVERRIDING SYSTEM VALUE VALUES (1, 14, 'worker:fromStream:input', 12, 0, 0);
INSERT INTO weir.subscription OVERRIDING SYSTEM VALUE VALUES (2, 20, 'worker:fromChanges:input', 17, 0, 0);
INSERT INTO weir.trouble VALUES (1, 'sink Forwarded', '', 1, 'the connection was refused');
INSERT INTO weir.worker VALUES (1, '_system', 'kept', '\x43524541544520534f55524345204576656e747320574954482028747970653d2768747470272c206465647570652e706572696f643d2733363530302064617973272920286964206c6f6e672c206b657920737472696e672c20616d6f756e74206c6f6e67293b0a4352454154452053494e4b20466f7277617264656420574954482028747970653d2768747470272c207075626c69736865722e75726c3d27247b72656365697665727d272c206d61702e7061796c6f61643d277b7b69647d7d272c206f6e2e6572726f723d2777616974272920286964206c6f6e67290a2020202041532053454c4543542069642046524f4d204576656e74733b0a435245415445205441424c4520536c696420286964206c6f6e672c20746f74616c206c6f6e67290a2020202041532053454c4543542069642c2073756d28616d6f756e742920415320746f74616c2046524f4d204576656e74732057494e444f5720534c4944494e475f54494d452833363530302064617973292047524f5550204259206b65793b0a435245415445205441424c4520436c6f7365642028746f74616c206c6f6e67292041532053454c4543542073756d28616d6f756e742920415320746f74616c2046524f4d204576656e74732057494e444f572054554d424c494e475f54494d452831206d696e293b0a435245415445205441424c45204a6f696e656420286f6e65206c6f6e672c206f74686572206c6f6e67290a2020202041532053454c45435420612e6964204153206f6e652c20622e6964204153206f746865720a2020202046524f4d204576656e74732057494e444f5720534c4944494e475f4c454e4754482839292041532061204a4f494e204576656e74732057494e444f5720534c4944494e475f4c454e4754482839292041532062204f4e20612e6b6579203d3d20622e6b657920616e6420612e6964203c20622e69643b0a435245415445205441424c45204d61746368656420286f6e65206c6f6e672c206f74686572206c6f6e67290a2020202041532053454c45435420612e6964204153206f6e652c20622e6964204153206f746865722046524f4d20455645525920613d4576656e74735b6964203c20355d202d3e20623d4576656e74735b6964203d3d203520616e64206b6579203d3d20612e6b65795d3b0a435245415445205441424c4520546f74616c7320286b657920737472696e672c20746f74616c206c6f6e67293b0a555044415445204f5220494e5345525420494e544f20546f74616c732053455420546f74616c732e746f74616c203d20546f74616c732e746f74616c202b20746f74616c204f4e20546f74616c732e6b6579203d3d206b65790a53454c454354206b65792c20616d6f756e7420415320746f74616c2046524f4d204576656e74733b0a494e5345525420494e544f204661696c696e672053454c45435420636173742869665468656e456c7365286964203d3d20322c206b65792c206e756c6c292c20276c6f6e672729204153206e2046524f4d204576656e74733b0a', true, 1, false, NULL, NULL);
INSERT INTO weir.worker VALUES (12, '_system', 'fromStream', '\x7b226e616d65223a2266726f6d53747265616d222c22696e707574223a7b2273747265616d223a7b2273747265616d2e6c697374223a2257616974696e67227d7d2c226f7574707574223a7b226461746162617365223a7b22636f6c6c656374696f6e223a2266726f6d53747265616d227d7d7d', false, 2, false, NULL, NULL);
INSERT INTO weir.worker VALUES (17, '_system', 'fromChanges', '\x7b226e616d65223a2266726f6d4368616e676573222c22696e707574223a7b226461746162617365223a7b22636f6c6c656374696f6e223a22536c6964227d7d2c226f7574707574223a7b226461746162617365223a7b22636f6c6c656374696f6e223a2266726f6d4368616e676573227d7d7d', false, 2, false, NULL, NULL);
INSERT INTO weir.worker VALUES (23, '_system', 'shelved', '\x404170703a6e616d6528227368656c7665642229204352454154452053545245414d205320286e20696e74293b', false, 0, false, NULL, NULL);
INSERT INTO weir_data.c2 VALUES (1, '1', 1, '{"id": 1, "total": 1}');
INSERT INTO weir_data.c2 VALUES (3, '3', 3, '{"id": 2, "total": 2}');
INSERT INTO weir_data.c2 VALUES (5, '5', 5, '{"id": 3, "total": 5}');
INSERT INTO weir_data.c4 VALUES (7, '7', 7, '{"one": 1, "other": 3}');
INSERT INTO weir_data.c6 VALUES (4, '4', 4, '{"key": "b", "total": 2}');
INSERT INTO weir_data.c6 VALUES (2, '2', 6, '{"key": "a", "total": 5}');
SELECT pg_catalog.setval('weir.change_id_seq', 3, true);
SELECT pg_catalog.setval('weir.consumer_id_seq', 1, false);
SELECT pg_catalog.setval('weir.dead_letter_id_seq', 1, true);
SELECT pg_catalog.setval('weir.id', 23, true);
SELECT pg_catalog.setval('weir.outbox_id_seq', 3, true);
SELECT pg_catalog.setval('weir.reply_id_seq', 1, false);
SELECT pg_catalog.setval('weir.revision', 7, true);
SELECT pg_catalog.setval('weir.subscription_id_seq', 2, true);
ALTER TABLE ONLY weir.api_key
    ADD CONSTRAINT api_key_pkey PRIMARY KEY (id);
ALTER TABLE ONLY weir.back_off
    ADD CONSTRAINT back_off_pkey PRIMARY KEY (worker_id, sink);
ALTER TABLE ONLY weir.bookmark
    ADD CONSTRAINT bookmark_pkey PRIMARY KEY (worker_id, source, portion);
ALTER TABLE ONLY weir.change
    ADD CONSTRAINT change_pkey PRIMARY KEY (stream_id, id);
ALTER TABLE ONLY weir.checkpoint
    ADD CONSTRAINT checkpoint_pkey PRIMARY KEY (worker_id, "position");
ALTER TABLE ONLY weir.collection
    ADD CONSTRAINT collection_fabric_name_key UNIQUE (fabric, name);
ALTER TABLE ONLY weir.collection
    ADD CONSTRAINT collection_pkey PRIMARY KEY (id);
ALTER TABLE ONLY weir.consumer
    ADD CONSTRAINT consumer_pkey PRIMARY KEY (id);
ALTER TABLE ONLY weir.dead_letter
    ADD CONSTRAINT dead_letter_pkey PRIMARY KEY (worker_id, id);
ALTER TABLE ONLY weir.flyway_schema_history
    ADD CONSTRAINT flyway_schema_history_pk PRIMARY KEY (installed_rank);
ALTER TABLE ONLY weir.instance
    ADD CONSTRAINT instance_pkey PRIMARY KEY (name);
ALTER TABLE ONLY weir.lease
    ADD CONSTRAINT lease_pkey PRIMARY KEY (worker_id);
ALTER TABLE ONLY weir.log_entry
    ADD CONSTRAINT log_entry_pkey PRIMARY KEY (log_id, "position");
ALTER TABLE ONLY weir.log
    ADD CONSTRAINT log_pkey PRIMARY KEY (id);
ALTER TABLE ONLY weir.log_reader
    ADD CONSTRAINT log_reader_pkey PRIMARY KEY (log_id, name);
ALTER TABLE ONLY weir.log
    ADD CONSTRAINT log_worker_id_key UNIQUE (worker_id);
ALTER TABLE ONLY weir.one_time_password
    ADD CONSTRAINT one_time_password_pkey PRIMARY KEY (hash);
ALTER TABLE ONLY weir.outbox
    ADD CONSTRAINT outbox_pkey PRIMARY KEY (worker_id, sink, id);
ALTER TABLE ONLY weir.reply
    ADD CONSTRAINT reply_pkey PRIMARY KEY (instance, id);
ALTER TABLE ONLY weir.seen
    ADD CONSTRAINT seen_pkey PRIMARY KEY (log_id, key);
ALTER TABLE ONLY weir.stream
    ADD CONSTRAINT stream_collection_id_key UNIQUE (collection_id);
ALTER TABLE ONLY weir.stream
    ADD CONSTRAINT stream_name_key UNIQUE (name);
ALTER TABLE ONLY weir.stream
    ADD CONSTRAINT stream_pkey PRIMARY KEY (id);
ALTER TABLE ONLY weir.stream_ttl
    ADD CONSTRAINT stream_ttl_pkey PRIMARY KEY (global);
ALTER TABLE ONLY weir.subscription
    ADD CONSTRAINT subscription_pkey PRIMARY KEY (id);
ALTER TABLE ONLY weir.subscription
    ADD CONSTRAINT subscription_stream_id_name_key UNIQUE (stream_id, name);
ALTER TABLE ONLY weir.trouble
    ADD CONSTRAINT trouble_pkey PRIMARY KEY (worker_id, connector, instance);
ALTER TABLE ONLY weir.unacknowledged
    ADD CONSTRAINT unacknowledged_pkey PRIMARY KEY (subscription_id, message);
ALTER TABLE ONLY weir.worker
    ADD CONSTRAINT worker_fabric_name_key UNIQUE (fabric, name);
ALTER TABLE ONLY weir.worker
    ADD CONSTRAINT worker_pkey PRIMARY KEY (id);
ALTER TABLE ONLY weir.worker
    ADD CONSTRAINT worker_whole_id_partition_key UNIQUE (whole_id, partition);
ALTER TABLE ONLY weir_data.c13
    ADD CONSTRAINT c13__key_key UNIQUE (_key);
ALTER TABLE ONLY weir_data.c13
    ADD CONSTRAINT c13_pkey PRIMARY KEY (_seq);
ALTER TABLE ONLY weir_data.c18
    ADD CONSTRAINT c18__key_key UNIQUE (_key);
ALTER TABLE ONLY weir_data.c18
    ADD CONSTRAINT c18_pkey PRIMARY KEY (_seq);
ALTER TABLE ONLY weir_data.c2
    ADD CONSTRAINT c2__key_key UNIQUE (_key);
ALTER TABLE ONLY weir_data.c2
    ADD CONSTRAINT c2_pkey PRIMARY KEY (_seq);
ALTER TABLE ONLY weir_data.c3
    ADD CONSTRAINT c3__key_key UNIQUE (_key);
ALTER TABLE ONLY weir_data.c3
    ADD CONSTRAINT c3_pkey PRIMARY KEY (_seq);
ALTER TABLE ONLY weir_data.c4
    ADD CONSTRAINT c4__key_key UNIQUE (_key);
ALTER TABLE ONLY weir_data.c4
    ADD CONSTRAINT c4_pkey PRIMARY KEY (_seq);
ALTER TABLE ONLY weir_data.c5
    ADD CONSTRAINT c5__key_key UNIQUE (_key);
ALTER TABLE ONLY weir_data.c5
    ADD CONSTRAINT c5_pkey PRIMARY KEY (_seq);
ALTER TABLE ONLY weir_data.c6
    ADD CONSTRAINT c6__key_key UNIQUE (_key);
ALTER TABLE ONLY weir_data.c6
    ADD CONSTRAINT c6_pkey PRIMARY KEY (_seq);
CREATE INDEX consumer_subscription_id_idx ON weir.consumer USING btree (subscription_id);
CREATE INDEX flyway_schema_history_s_idx ON weir.flyway_schema_history USING btree (success);
CREATE INDEX seen_expires_idx ON weir.seen USING btree (expires);
CREATE INDEX subscription_worker_id_idx ON weir.subscription USING btree (worker_id);
CREATE INDEX w1_c6_ce51b714a228 ON weir_data.c6 USING btree (jsonb_hash_extended((doc -> 'key'::text), (0)::bigint));
CREATE TRIGGER feed_delete AFTER DELETE ON weir_data.c2 REFERENCING OLD TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION weir.stage_changes('20', 'Slid');
CREATE TRIGGER feed_insert AFTER INSERT ON weir_data.c2 REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION weir.stage_changes('20', 'Slid');
CREATE TRIGGER feed_truncate BEFORE TRUNCATE ON weir_data.c2 FOR EACH STATEMENT EXECUTE FUNCTION weir.stage_changes('20', 'Slid');
CREATE TRIGGER feed_update AFTER UPDATE ON weir_data.c2 REFERENCING NEW TABLE AS changed FOR EACH STATEMENT EXECUTE FUNCTION weir.stage_changes('20', 'Slid');
ALTER TABLE ONLY weir.back_off
    ADD CONSTRAINT back_off_worker_id_fkey FOREIGN KEY (worker_id) REFERENCES weir.worker(id) ON DELETE CASCADE;
ALTER TABLE ONLY weir.bookmark
    ADD CONSTRAINT bookmark_worker_id_fkey FOREIGN KEY (worker_id) REFERENCES weir.worker(id) ON DELETE CASCADE;
ALTER TABLE ONLY weir.change
    ADD CONSTRAINT change_stream_id_fkey FOREIGN KEY (stream_id) REFERENCES weir.stream(id) ON DELETE CASCADE;
ALTER TABLE ONLY weir.checkpoint
    ADD CONSTRAINT checkpoint_worker_id_fkey FOREIGN KEY (worker_id) REFERENCES weir.worker(id) ON DELETE CASCADE;
ALTER TABLE ONLY weir.consumer
    ADD CONSTRAINT consumer_subscription_id_fkey FOREIGN KEY (subscription_id) REFERENCES weir.subscription(id) ON DELETE CASCADE;
ALTER TABLE ONLY weir.dead_letter
    ADD CONSTRAINT dead_letter_worker_id_fkey FOREIGN KEY (worker_id) REFERENCES weir.worker(id) ON DELETE CASCADE;
ALTER TABLE ONLY weir.lease
    ADD CONSTRAINT lease_worker_id_fkey FOREIGN KEY (worker_id) REFERENCES weir.worker(id) ON DELETE CASCADE;
ALTER TABLE ONLY weir.log_entry
    ADD CONSTRAINT log_entry_log_id_fkey FOREIGN KEY (log_id) REFERENCES weir.log(id) ON DELETE CASCADE;
ALTER TABLE ONLY weir.log_reader
    ADD CONSTRAINT log_reader_log_id_fkey FOREIGN KEY (log_id) REFERENCES weir.log(id) ON DELETE CASCADE;
ALTER TABLE ONLY weir.log
    ADD CONSTRAINT log_worker_id_fkey FOREIGN KEY (worker_id) REFERENCES weir.worker(id) ON DELETE CASCADE;
ALTER TABLE ONLY weir.outbox
    ADD CONSTRAINT outbox_worker_id_fkey FOREIGN KEY (worker_id) REFERENCES weir.worker(id) ON DELETE CASCADE;
ALTER TABLE ONLY weir.seen
    ADD CONSTRAINT seen_log_id_fkey FOREIGN KEY (log_id) REFERENCES weir.log(id) ON DELETE CASCADE;
ALTER TABLE ONLY weir.stream
    ADD CONSTRAINT stream_collection_id_fkey FOREIGN KEY (collection_id) REFERENCES weir.collection(id);
ALTER TABLE ONLY weir.stream
    ADD CONSTRAINT stream_id_fkey FOREIGN KEY (id) REFERENCES weir.log(id) ON DELETE CASCADE;
ALTER TABLE ONLY weir.subscription
    ADD CONSTRAINT subscription_stream_id_fkey FOREIGN KEY (stream_id) REFERENCES weir.stream(id) ON DELETE CASCADE;
ALTER TABLE ONLY weir.subscription
    ADD CONSTRAINT subscription_worker_id_fkey FOREIGN KEY (worker_id) REFERENCES weir.worker(id) ON DELETE CASCADE;
ALTER TABLE ONLY weir.trouble
    ADD CONSTRAINT trouble_worker_id_fkey FOREIGN KEY (worker_id) REFERENCES weir.worker(id) ON DELETE CASCADE;
ALTER TABLE ONLY weir.unacknowledged
    ADD CONSTRAINT unacknowledged_subscription_id_fkey FOREIGN KEY (subscription_id) REFERENCES weir.subscription(id) ON DELETE CASCADE;
ALTER TABLE ONLY weir.worker
    ADD CONSTRAINT worker_whole_id_fkey FOREIGN KEY (whole_id) REFERENCES weir.worker(id) ON DELETE CASCADE;
