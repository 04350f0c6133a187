-- The atlas model (a publisher of travel guides) for MariaDB.
-- Every foreign key is immediate: none is deferrable. Each stands apart from its column, or MySQL 8 would ignore it.

create table atlas_region (
    id        bigint auto_increment primary key,
    name      varchar(100) not null,
    parent_id bigint,
    foreign key (parent_id) references atlas_region (id) on delete cascade
);

create table atlas_language (
    code         varchar(10) primary key,
    display_name varchar(100) not null
);

create table atlas_topic (
    id   bigint auto_increment primary key,
    slug varchar(60) not null unique,
    name varchar(100) not null
);

create table atlas_bureau (
    id             bigint auto_increment primary key,
    city           varchar(100) not null,
    head_editor_id bigint
);

create table atlas_editor (
    id        bigint auto_increment primary key,
    full_name varchar(100) not null,
    bureau_id bigint,
    foreign key (bureau_id) references atlas_bureau (id) on delete cascade
);

alter table atlas_bureau
    add foreign key (head_editor_id) references atlas_editor (id) on delete set null;

create table atlas_guide (
    id             bigint auto_increment primary key,
    title          varchar(100) not null,
    published_on   date,
    region_id      bigint,
    language_id    varchar(10),
    lead_editor_id bigint,
    foreign key (region_id) references atlas_region (id) on delete cascade,
    foreign key (language_id) references atlas_language (code),
    foreign key (lead_editor_id) references atlas_editor (id) on delete set null
);

create table atlas_guide_topics (
    guide_id bigint not null,
    topic_id bigint not null,
    primary key (guide_id, topic_id),
    foreign key (guide_id) references atlas_guide (id) on delete cascade,
    foreign key (topic_id) references atlas_topic (id) on delete cascade
);

create table atlas_photo (
    id       uuid primary key,
    caption  varchar(100) not null,
    guide_id bigint not null,
    foreign key (guide_id) references atlas_guide (id) on delete cascade
);

create table atlas_chapter (
    id         bigint auto_increment primary key,
    title      varchar(100) not null,
    anchor     varchar(60),
    sort_order integer not null,
    guide_id   bigint not null,
    unique (guide_id, anchor),
    foreign key (guide_id) references atlas_guide (id) on delete cascade
);

create table atlas_paragraph (
    id         bigint auto_increment primary key,
    body_text  longtext not null,
    chapter_id bigint not null,
    photo_id   uuid,
    foreign key (chapter_id) references atlas_chapter (id) on delete cascade,
    foreign key (photo_id) references atlas_photo (id) on delete set null
);

create table atlas_contract (
    id          bigint auto_increment primary key,
    author_name varchar(100) not null,
    guide_id    bigint not null,
    foreign key (guide_id) references atlas_guide (id)
);

create table atlas_place (
    id        bigint auto_increment primary key,
    slug      varchar(60) not null unique,
    name      varchar(100) not null,
    region_id bigint,
    foreign key (region_id) references atlas_region (id) on delete set null
);

-- A museum is a place (joined inheritance).
create table atlas_museum (
    id         bigint primary key,
    room_count integer not null,
    foreign key (id) references atlas_place (id) on delete cascade
);

create table atlas_survey (
    id          bigint auto_increment primary key,
    label       varchar(100) not null,
    is_verified boolean,
    head_count  integer,
    visit_total bigint,
    altitude    double precision,
    entry_fee   numeric(22, 4),
    field_notes longtext,
    surveyed_on date,
    opens_at    time(6),
    recorded_at datetime(6),
    raw_data    longblob,
    extra_data  json,
    terrain     varchar(20)
);
