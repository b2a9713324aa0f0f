/*M!999999\- enable the sandbox mode */ 
INSERT IGNORE INTO "go_url" VALUES
('Lunch','https://example.com/other',NULL,'2022-05-02 10:00:00','192.0.2.7',1),
('café','https://example.com/caf%C3%A9','Zwei\nZeilen ?','2022-05-03 10:00:00','2001:db8::7',0),
('lunch','https://example.com/lunch?day=mon&x=(1)','Today\'s \"special\"; 50% -- /* off */ \\ #1','2022-05-01 10:00:00','192.0.2.7',6);
/*!50003 SET @saved_cs_client      = @@character_set_client */ ;
/*!50003 SET @saved_cs_results     = @@character_set_results */ ;
/*!50003 SET @saved_col_connection = @@collation_connection */ ;
/*!50003 SET character_set_client  = utf8mb4 */ ;
/*!50003 SET character_set_results = utf8mb4 */ ;
/*!50003 SET collation_connection  = utf8mb4_general_ci */ ;
/*!50003 SET @saved_sql_mode       = @@sql_mode */ ;
/*!50003 SET sql_mode              = 'STRICT_TRANS_TABLES,ERROR_FOR_DIVISION_BY_ZERO,NO_AUTO_CREATE_USER,NO_ENGINE_SUBSTITUTION' */ ;
DELIMITER ;;
/*!50003 CREATE*/ /*!50017 DEFINER=`root`@`localhost`*/ /*!50003 TRIGGER noted AFTER INSERT ON go_url FOR EACH ROW INSERT INTO audit VALUES (NEW.keyword) 
*/;;
DELIMITER ;
/*!50003 SET sql_mode              = @saved_sql_mode */ ;
/*!50003 SET character_set_client  = @saved_cs_client */ ;
/*!50003 SET character_set_results = @saved_cs_results */ ;
/*!50003 SET collation_connection  = @saved_col_connection */ ;
INSERT IGNORE INTO "go_log" VALUES
(1,'2022-06-01 08:00:00','lunch','direct','Mozilla/5.0 (X11; Linux x86_64) Quince/1.0','198.51.100.23','DE'),
(2,'2022-06-01 23:30:00','lunch','https://www.news.example/a?b=(c)','Mozilla/5.0 (X11; Linux x86_64) Quince/1.0','198.51.100.24',''),
(3,'2022-07-04 12:00:00','lunch','https://l.facebook.com/','It\'s; odd)','2001:db8::23','US'),
(4,'2022-07-04 12:00:00','Lunch','direct','curl/8','198.51.100.25','FR'),
(5,'2022-07-05 12:00:00','deleted','direct','curl/8','198.51.100.26','FR');
