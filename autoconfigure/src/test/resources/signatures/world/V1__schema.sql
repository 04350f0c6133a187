-- Disagrees with the annotations on purpose, and runs unchanged on H2 and PostgreSQL.
create table world_region (id bigint primary key, code varchar(3) not null unique, "Motto" text);
create table world_district (
  id bigint primary key,
  name varchar(200) not null,
  area numeric(9, 2) not null check (area < 1000000),
  climate varchar(20),
  region_id bigint references world_region,
  seat bigint unique references world_region,
  street varchar(80),
  postal_code varchar(8) not null,
  constraint district_name_uq unique (region_id, name),
  constraint positive_area check (area > 0),
  constraint has_name check (name <> '')
);
create index district_name_ix on world_district (name);
create index on world_district (area desc, postal_code);
create table district_neighbours (
  district_id bigint references world_district,
  neighbours_id bigint references world_district,
  primary key (district_id, neighbours_id)
);
create table district_names (
  district_id bigint references world_district,
  lang varchar(2),
  spelling varchar(60) not null,
  primary key (district_id, lang)
);
