insert into datasets_merge (merge_name, model, local_id, source_id, gone, format_version, digest, content) values
('staging', 'memory.page', '15', '13', 0, 1, 4242, '{"model":"memory.page","fields":{"body":"text","parent":null,"site":1,"title":"theirs"}}'),
('staging', 'memory.page', '14', '14', 1, 1, 4343, '{"model":"memory.page","exact":true,"fields":{"body":"text","parent":null,"site":1,"title":"deleted here"}}')
