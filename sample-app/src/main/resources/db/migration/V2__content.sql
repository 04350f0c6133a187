insert into world_district (id, name, active) values
    (41, 'Altstadt', true),
    (42, 'Seefeld', true),
    (43, 'Höngg', false);

insert into world_exercise (id, district_id, title, ordering, points) values
    (1, 41, 'Count the towers', 10, 2.0),
    (2, 42, 'Along the lake', 10, 3.5),
    (3, 42, 'At the opera', 20, 5.0),
    (4, 43, 'In the vineyard', 10, 4.0);

insert into world_rich_text (id, parent_id, ordering, html) values
    (1, 1, 10, '<p>Stand on the bridge and look around.</p>'),
    (2, 2, 10, '<p>Follow the shore to the park.</p>'),
    (3, 4, 10, '<p>Climb the steps behind the church.</p>');

insert into world_image (id, parent_id, ordering, url, caption) values
    (1, 2, 20, '/media/lake.jpg', 'The shore at dawn'),
    (2, 3, 10, '/media/opera.jpg', null);

insert into world_question (id, parent_id, ordering, text, answer) values
    (1, 1, 20, 'How many towers do you see?', 'Four'),
    (2, 3, 20, 'What stands on the roof?', 'Angels'),
    (3, 4, 20, 'Which way does the slope face?', 'South');

insert into pages_page (id, parent_id, path, title, ordering) values
    (1, null, '/', 'Home', 10),
    (2, 1, '/about/', 'About us', 10),
    (3, 2, '/about/team/', 'Team', 10),
    (4, 2, '/about/contact/', 'Contact', 20),
    (5, 1, '/news/', 'News', 20);

insert into pages_section (id, page_id, ordering, html) values
    (1, 1, 10, '<h1>Grüezi!</h1>'),
    (2, 2, 10, '<p>We make walks with puzzles.</p>'),
    (3, 4, 10, '<p>Write to hello@example.org.</p>');

insert into articles_author (id, name, email) values
    ('3f2b8c1e-5d47-4a9b-8e06-1c7d9a4b2f10', 'Newsroom', 'newsroom@example.org'),
    ('a91c64d0-27e3-4f58-b1aa-6e0f3d85c742', 'Tour desk', 'tours@example.org');

insert into articles_tag (id, name) values
    (1, 'outdoors'),
    (2, 'culture'),
    (3, 'family');

insert into articles_article (id, version, author_id, slug, title, body, published_at, views) values
    (1, 0, '3f2b8c1e-5d47-4a9b-8e06-1c7d9a4b2f10', 'seefeld-opens', 'Seefeld opens',
        'Two new exercises lead from the lake to the opera.', timestamp with time zone '2026-03-01 09:00:00+00:00', 120),
    (2, 0, 'a91c64d0-27e3-4f58-b1aa-6e0f3d85c742', 'walks-with-children', 'Walks with children',
        'Short routes with a playground at the end.', timestamp with time zone '2026-04-12 14:30:00+00:00', 45),
    (3, 0, 'a91c64d0-27e3-4f58-b1aa-6e0f3d85c742', 'harvest-walk', 'Harvest walk',
        'A draft for the autumn.', null, 0);

insert into articles_article_tags (article_id, tag_id) values (1, 1), (1, 2), (2, 1), (2, 3);

insert into articles_article_districts (article_id, district_id) values (1, 42), (2, 41), (2, 42), (3, 43);

-- Rows that were inserted with their keys do not move the generators.
alter table world_district alter column id restart with 44;
alter table world_exercise alter column id restart with 5;
alter table world_rich_text alter column id restart with 4;
alter table world_image alter column id restart with 3;
alter table world_question alter column id restart with 4;
alter table pages_page alter column id restart with 6;
alter table pages_section alter column id restart with 4;
alter table articles_tag alter column id restart with 4;
alter sequence articles_article_seq restart with 101;
