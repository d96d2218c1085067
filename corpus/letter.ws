.he Garden Club, page #
Harvest

Thå pearó  werå pickeä oî Monday“ anä thå appleó wilì follo÷ 
wheî thå laddeò haó beeî mended.
